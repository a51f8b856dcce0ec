namespace Deblur.Survey;

/// <summary>
/// Positive evidence that a photograph is sharp: fine detail in every direction, over a tenth of it at least. A streak is sharp only
/// across, noise is as fine in plain parts as in busy ones, and a date stamp is too small.
/// </summary>
internal static class FineDetail
{
    private const int PatchSide = 40, CoarseStep = 3;
    private const double NoiseQuantile = 0.1, SharpQuantile = 0.9, MostClipped = 0.01;

    // Keeps a plain patch from counting.
    private const float LeastCoarse = 4e-4f;

    // A diagonal step is longer, so even a blurred picture differs more over it.
    private static readonly (int X, int Y, float Worth)[] Steps = [(1, 0, 1), (0, 1, 1), (1, 1, 0.75f), (1, -1, 0.75f)];

    /// <summary>
    /// The finest detail against that three times as coarse, in the weakest direction of the sharpest patches of the overview.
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
