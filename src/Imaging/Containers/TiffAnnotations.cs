using Deblur.Imaging.Binary;
using Deblur.Imaging.Metadata;
using Deblur.Imaging.Tiff;

namespace Deblur.Imaging.Containers;

/// <summary>The fields of a TIFF that are about the picture and no part of it.</summary>
internal static class TiffAnnotations
{
    private const ushort XmpTag = 700, IptcTag = 33723, PhotoshopTag = 34377, ImageJLengths = 50838, ImageJBlocks = 50839;

    public static Annotations Read(TiffDirectory directory, Exif? exif) => new()
    {
        Exif = directory.Number(TiffTag.PlanarConfiguration) == 2 && exif is not null
            ? exif with { Fields = [.. exif.Fields.Where(field => !GivesShape(field))] }
            : exif,
        Resolution = exif?.Resolution,
        Xmp = directory.Blob(XmpTag),
        Iptc = Iptc.From(directory.Blob(IptcTag)) ?? Iptc.FromPhotoshop(directory.Blob(PhotoshopTag) ?? []),
        ImageJ = directory.Field(ImageJLengths, ReadLimits.LongestMetadata) is { Type: TiffField.Long } lengths
            && directory.Blob(ImageJBlocks) is { } blocks ? (lengths.Numbers(), blocks) : null,
    };

    public static TiffPage With(this TiffPage page, Annotations annotations)
    {
        var xmp = annotations.WithNotesInXmp(commentsToo: true).Xmp;
        TiffField?[] more =
        [
            xmp is null ? null : new(XmpTag, TiffField.Byte, xmp),
            annotations.Iptc is { } iptc ? new(IptcTag, TiffField.Undefined, iptc) : null,
            .. annotations.ImageJ is var (lengths, blocks) && InOrder(lengths, blocks, page.BigEndian) is { } ordered
                ? [TiffField.Longs(ImageJLengths, lengths), new(ImageJBlocks, TiffField.Byte, ordered)]
                : Array.Empty<TiffField>(),
            .. annotations.Exif?.Fields ?? [],
            .. (annotations.Resolution ?? Resolution.Unknown).ToFields(),
        ];
        return page with { Fields = [.. page.Fields, .. more.OfType<TiffField>()] };
    }

    // Python's tifffile describes the array that it stored, and would fold a result's interleaved samples back into planes.
    private static bool GivesShape(TiffField field) => field.Value.AsSpan().StartsWith("{\"shape\":"u8);

    // ImageJ's labels, ranges and colour tables are declared as bytes, and yet follow the file's byte order.
    // The first block is a mark, and then a kind and a count for each run of the others.
    private static byte[]? InOrder(long[] lengths, byte[] blocks, bool bigEndian)
    {
        if (lengths.Sum() != blocks.Length || lengths[0] % 8 != 4)
        {
            return null;
        }

        if (blocks.AsSpan().StartsWith("IJIJ"u8) == bigEndian)
        {
            return blocks;
        }

        byte[] swapped = [.. blocks];
        Swap(0, lengths[0], sizeof(int));
        var index = new ByteSource(bigEndian ? swapped : blocks);
        var (at, block) = (lengths[0], 1);
        for (var run = 4; run < lengths[0]; run += 8)
        {
            var word = index.Text(run, 4) switch { "info" or "labl" or "prop" => 2, "rang" => 8, _ => 1 };
            for (var count = index.Number(run + 4, 4); count > 0 && block < lengths.Length; count--, at += lengths[block++])
            {
                Swap(at, lengths[block], word);
            }
        }

        return swapped;

        void Swap(long from, long length, int word)
        {
            for (var i = from; i + word <= from + length; i += word)
            {
                Array.Reverse(swapped, (int)i, word);
            }
        }
    }
}
