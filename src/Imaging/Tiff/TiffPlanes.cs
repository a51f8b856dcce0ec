using Deblur.Imaging.Binary;
using Deblur.Imaging.Formats;

namespace Deblur.Imaging.Tiff;

/// <summary>Bytes that a decoder is shown in place of the file's own.</summary>
internal readonly record struct Patch(long At, byte[] Bytes);

/// <summary>
/// libvips reads a TIFF in tiles or in planes, but not in both. Each plane of such a file is a grey TIFF in tiles, though,
/// once a few fields say so.
/// </summary>
/// <param name="Patches">For each plane, what makes the file seem to hold it alone.</param>
/// <param name="Photometric">What the planes mean together: 1 grey, 2 RGB, 5 CMYK.</param>
internal sealed record TiffPlanes(IReadOnlyList<Patch[]> Patches, long Photometric)
{
    private const int MostPlanes = 5;

    /// <summary>Null for any other TIFF.</summary>
    public static TiffPlanes? Find(TiffDirectory first, ByteSource file)
    {
        if (first.Number(TiffTag.PlanarConfiguration) != 2 || !first.Has(TiffTag.TileOffsets)
            || first.Number(TiffTag.SamplesPerPixel) is not (> 1 and var planes))
        {
            return null;
        }

        if (planes > MostPlanes || first.Number(TiffTag.Photometric) is not ((1 or 2 or 5) and var photometric)
            || first.Number(TiffTag.ExtraSamples) == TiffTag.AssociatedAlpha)
        {
            throw Refusals.Variant("a TIFF in both tiles and planes that is not plain grey, RGB or CMYK");
        }

        List<Patch> grey = [One(TiffTag.SamplesPerPixel), One(TiffTag.PlanarConfiguration), One(TiffTag.Photometric)];
        if (first.Has(TiffTag.ExtraSamples))
        {
            // A tag that means nothing.
            grey.Add(new Patch(first.Locate(TiffTag.ExtraSamples).Entry, [0xFE, 0xFE]));
        }

        return new TiffPlanes([.. Enumerable.Range(0, (int)planes).Select(Alone)], photometric);

        Patch[] Alone(int plane) => [.. grey, Own(TiffTag.TileOffsets, plane), Own(TiffTag.TileByteCounts, plane)];

        Patch One(ushort tag)
        {
            var (_, at, length) = first.Locate(tag);
            var bytes = new byte[length is > 0 and <= sizeof(long) ? length : throw new EndOfStreamException()];
            bytes[first.BigEndian ? ^1 : 0] = 1;
            return new Patch(at, bytes);
        }

        // The plane's share of a list of tiles, moved to the front. libtiff ignores the rest.
        Patch Own(ushort tag, int plane)
        {
            var (_, at, length) = first.Locate(tag);
            return new Patch(at, file.Bytes(at + length / planes * plane, length / planes));
        }
    }
}
