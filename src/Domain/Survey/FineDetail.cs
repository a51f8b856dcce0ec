namespace Deblur.Survey;

/// <summary>
/// Measures evidence that a photograph is sharp: fine detail in every direction, over at least a tenth of its area. Requiring every
/// direction excludes motion blur, which stays sharp across the motion. The noise is measured in the plainest patches and subtracted, and a
/// date stamp covers too little to count.
/// </summary>
internal static class FineDetail
{
    // The side of a patch, in pixels of the overview.
    private const int PatchSide = 40;

    // The spacing of the coarse second difference, in pixels. The fine one has a spacing of 1.
    private const int CoarseStep = 3;

    // The quantile of the patches' fine-scale energy that is taken as the noise level.
    private const double NoiseQuantile = 0.1;

    // The quantile of the patches' scores that is returned.
    private const double SharpQuantile = 0.9;

    // A patch scores 0 if more than this fraction of it is unusable (clipped, transparent or captioned).
    private const double MostClipped = 0.01;

    // Added to the coarse-scale energy in the score's denominator, so that a plain patch scores near 0. In squared brightness.
    private const float LeastCoarse = 4e-4f;

    // The four directions, each with a weight for its score. Diagonals weigh less because their step is longer, so even a blurred picture
    // varies more over it.
    private static readonly (int X, int Y, float Worth)[] Steps = [(1, 0, 1), (0, 1, 1), (1, 1, 0.75f), (1, -1, 0.75f)];

    /// <summary>
    /// The ratio of fine-scale to coarse-scale second-difference energy, taken in each patch's weakest direction, at the 90th percentile of
    /// the overview's patches. Higher is sharper.
    /// </summary>
    public static double Of(PictureSurvey survey)
    {
        using Plane brightness = survey.Overview.Brightness(survey.Area, Light.Stored), unusable = survey.Overview.Unusable(survey.Area);
        var inner = brightness.Bounds.Grown(-CoarseStep);
        var side = Math.Min(PatchSide, Math.Min(inner.Width, inner.Height));
        if (side < 1)
        {
            return 0;
        }

        var patches = inner.Grid(side, int.MaxValue).Select(patch => (
            Fine: Array.ConvertAll(Steps, step => Bend(brightness, patch, step.X, step.Y)),
            Coarse: Array.ConvertAll(Steps, step => Bend(brightness, patch, CoarseStep * step.X, CoarseStep * step.Y)),
            Counts: MeanOf(unusable, patch) <= MostClipped)).ToArray();
        var noise = Quantile(patches.Select(patch => patch.Fine.Min()), NoiseQuantile);
        return Quantile(
            patches.Select(patch =>
                patch.Counts ? Steps.Select((step, i) => step.Worth * (patch.Fine[i] - noise) / (patch.Coarse[i] + LeastCoarse)).Min() : 0),
            SharpQuantile);

        float Quantile(IEnumerable<float> values, double share) => values.Order().ElementAt((int)(share * patches.Length));
    }

    private static double MeanOf(Plane plane, Region patch)
    {
        using var cut = plane.Crop(patch);
        return cut.Mean();
    }

    // The mean square of the second difference.
    private static float Bend(Plane plane, Region patch, int dx, int dy)
    {
        var sum = 0f;
        for (var y = patch.Y; y < patch.Y + patch.Height; y++)
        {
            for (var x = patch.X; x < patch.X + patch.Width; x++)
            {
                var bend = plane[x - dx, y - dy] - 2 * plane[x, y] + plane[x + dx, y + dy];
                sum += bend * bend;
            }
        }

        return sum / (patch.Width * patch.Height);
    }
}
