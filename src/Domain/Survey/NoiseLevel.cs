using Deblur.Pixels;

namespace Deblur.Survey;

/// <summary>Measures noise in the finest diagonal detail, which blur has emptied of signal (Immerkær 1996).</summary>
internal static class NoiseLevel
{
    // In the picture's pixels: the side of the patches in which coarse noise is measured.
    private const int PatchSide = 32;

    // The most patches along a side, which bounds the time in a large picture.
    private const int MostPatchesAcross = 20;

    // This share of the patches, the quietest, is taken to hold noise and no detail.
    private const double QuietShare = 0.1;

    // Chance alone makes those read this many times too low.
    private const float QuietAllowance = 1.15f;

    /// <summary>
    /// The deviation of white noise that would be as strong in the second finest octave. Demosaicing, noise removal and JPEG empty the
    /// finest one. In a picture with no plain place, this is too high.
    /// </summary>
    public static float Coarse(Picture picture, Region area)
    {
        var patches = Math.Min(area.Width, area.Height) < PatchSide ? [] : area.Grid(PatchSide, MostPatchesAcross);
        float[] levels = [.. patches.Select(Measure).Where(level => level > 0).Order()];
        return levels.Length == 0 ? 0 : levels[(int)(QuietShare * levels.Length)];

        // A clipped patch has lost its noise. The mean of four pixels has half of their deviation.
        float Measure(Region patch)
        {
            using Plane halved = picture.Brightness(patch, Light.Stored, 2), unusable = picture.Unusable(patch, 2);
            return unusable.Max() > 0 ? 0 : 2 * QuietAllowance * Of(halved);
        }
    }

    public static float Of(Plane plane)
    {
        double sum = 0;
        for (var y = 1; y < plane.Height - 1; y++)
        {
            for (var x = 1; x < plane.Width - 1; x++)
            {
                sum += Math.Abs(Bend(x, y - 1) - 2 * Bend(x, y) + Bend(x, y + 1));
            }
        }

        return (float)(sum / Math.Max(1, (plane.Width - 2) * (plane.Height - 2)) / 6 * Math.Sqrt(Math.PI / 2));

        float Bend(int x, int y) => plane[x - 1, y] - 2 * plane[x, y] + plane[x + 1, y];
    }
}
