using Deblur.Kernels;
using Deblur.Survey;

namespace Deblur.Search;

/// <summary>A light streak as a kernel, at the overview's scale.</summary>
/// <param name="Kernel">Its light above the ground.</param>
/// <param name="Support">
/// How many other streaks have its shape. Near misses count in part, and so do short ones, which match by chance.
/// </param>
internal sealed record Streak(Kernel Kernel, double Support);

/// <summary>
/// A lamp that is smaller than the blur draws the kernel (Hu, Cho, Wang and Yang 2014). Good streaks are thin, bright against their ground,
/// and repeated across the frame.
/// </summary>
internal static class Streaks
{
    // The ground is what is left when everything thinner than twice this is taken away.
    private const int GroundReach = 12;

    // In stored brightness above the ground: a streak is what passes a low level and somewhere rises well over it.
    private static readonly float[] Levels = [0.07f, 0.16f];
    private const float PeakInLevels = 2.2f;

    // A lamp rises by this much and more, the brighter its surroundings. Print, and a pattern in daylight, do not.
    private const float LeastHeight = 0.3f, LampContrast = 0.9f;
    private const int SurroundingsReach = 30;

    private const int LeastExtent = 7, Fringe = 1;

    // Its pixels for each pixel of its extent.
    private const double MostThickness = 9, MostRoundness = 0.62;
    private const int MostCompared = 36, MostOffered = 4;

    // Shapes count as the same from the first of these similarities, and fully at the second.
    private const double Unlike = 0.72;
    private const double Alike = 0.9;
    private const double TellingExtent = 24, LeastSupport = 0.4;
    private const double SameExtent = 0.7;

    /// <summary>The most repeated ones.</summary>
    public static Streak[] In(PictureSurvey survey, int largestKernel, RunContext run)
    {
        using Plane stored = survey.Overview.Brightness(survey.Area, Light.Stored);
        using Plane linear = survey.Overview.Brightness(survey.Area, Light.Linear);
        using Plane above = AboveGround(stored), light = AboveGround(linear), surroundings = stored.BoxMean(SurroundingsReach);
        return [.. run.Map(Levels, (level, _) => At(level, above, light, surroundings, largestKernel / survey.Overview.Shrink))
            .SelectMany(streaks => streaks)];
    }

    private static Streak[] At(float level, Plane above, Plane light, Plane surroundings, int largestKernel)
    {
        using var mask = above.Clone();
        mask.Threshold(level);
        var inside = above.Bounds.Grown(-2 * Fringe);
        var lights = Pieces.Of(mask).FindAll(piece =>
            piece.Box.Within(inside) == piece.Box && piece.Indices.Exists(i => above.Values[i] > PeakInLevels * level));
        var thin = lights
            .Where(piece => piece.Extent >= LeastExtent && piece.Extent <= largestKernel
                && piece.Mass <= Math.Min(MostThickness, MostRoundness * piece.Extent) * piece.Extent)
            .Where(piece => piece.Indices.Max(i => above.Values[i] - LampContrast * surroundings.Values[i]) > LeastHeight)
            .OrderByDescending(piece => piece.Indices.Average(i => above.Values[i]))
            .Take(MostCompared)
            .Select(piece => (Piece: piece, Shape: Cut(piece, above)))
            .ToArray();
        Streak[] streaks = [.. thin.Select(one =>
        {
            using var kernel = Cut(one.Piece, light);

            // The lamp's own disc has widened the path, and squaring narrows it again.
            kernel.Multiply(kernel);
            var repeats = thin.Where(other => other != one && IsAbout(one.Piece.Box, other.Piece.Box))
                .Sum(other => Math.Clamp((KernelSimilarity.Of(one.Shape, other.Shape) - Unlike) / (Alike - Unlike), 0, 1));
            return new Streak(kernel.Finish(), repeats * Math.Min(1, Math.Pow(one.Piece.Extent / TellingExtent, 2)));
        }).Where(streak => streak.Support > LeastSupport).OrderByDescending(streak => streak.Support).Take(MostOffered)];
        Array.ForEach(thin, one => one.Shape.Dispose());
        return streaks;
    }

    private static bool IsAbout(Region a, Region b) =>
        Math.Max(Math.Abs(a.Width - b.Width), Math.Abs(a.Height - b.Height)) <= (1 - SameExtent) * Math.Max(a.Width, a.Height) + 1;

    private static Plane AboveGround(Plane brightness)
    {
        using Plane smooth = brightness.Gaussian(0.6f), lowest = smooth.Least(GroundReach);
        lowest.Scale(-1);
        using var negatedGround = lowest.Least(GroundReach);
        var above = brightness.Clone();
        above.AddScaled(negatedGround, 1);
        return above;
    }

    // A piece's values and its fringe's, in an odd-sided window.
    private static Plane Cut(Piece piece, Plane values)
    {
        var box = piece.Box.Grown(Fringe) is var grown ? grown with { Width = grown.Width | 1, Height = grown.Height | 1 } : default;
        using var own = Plane.Zeros(box.Width, box.Height);
        piece.Indices.ForEach(i => own[i % values.Width - box.X, i / values.Width - box.Y] = 1);
        using var near = own.Dilate(Fringe);
        var cut = values.Crop(box);
        cut.Multiply(near);
        cut.Normalise();
        return cut;
    }
}
