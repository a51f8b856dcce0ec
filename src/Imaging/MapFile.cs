using Deblur.Imaging.Codecs;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Metadata;

namespace Deblur.Imaging;

/// <summary>The blur at each place, on a grid that spans the upright picture.</summary>
/// <param name="Width">Cells in a row.</param>
/// <param name="Height">Rows.</param>
/// <param name="Sizes">Rows from the top: the blur's longest extent in the picture's pixels, or 0 where it is sharp.</param>
/// <param name="Detail">The same rows: the chance that there is anything to see. Where there is not, a size is its neighbours'.</param>
internal sealed record MapNumbers(int Width, int Height, float[][] Sizes, float[][] Detail);

/// <summary>A <see cref="BlurMap"/> as numbers, and as a picture.</summary>
internal static class MapFile
{
    // Grey levels for each doubling of the blur. One scale serves every map, so that two can be compared.
    private const double LevelsPerOctave = 32;

    /// <summary>Rounded, since no size is known to more than a tenth of a pixel.</summary>
    public static MapNumbers Numbers(BlurMap map)
    {
        return new MapNumbers(map.Width, map.Height, Rows(map.Sizes, digits: 1), Rows(map.Detail, digits: 2));

        float[][] Rows(ReadOnlySpan<float> cells, int digits) =>
            [.. cells.ToArray().Select(one => MathF.Round(one, digits)).Chunk(map.Width)];
    }

    public static byte[] ToPng(BlurMap map) => ToPng(Numbers(map));

    /// <summary>A pixel for each cell, of the grey level 32 log2(1 + size): black is sharp, and white is 250 pixels or more.</summary>
    public static byte[] ToPng(MapNumbers map)
    {
        byte[] levels =
            [.. map.Sizes.SelectMany(row => row).Select(size => byte.CreateSaturating(LevelsPerOctave * Math.Log2(1 + size) + 0.5))];
        var output = new OutputFormat(PictureFormat.Png, JobSettings.DefaultQuality);
        return PictureEncoder.Encode(Picture.FromBytes(levels, map.Width, map.Height, 1), new PictureMetadata(), output, default).Bytes;
    }
}
