using Deblur.Kernels;
using Deblur.Survey;

namespace Deblur.Search;

/// <summary>A light streak used as a kernel, at the scale of the <see cref="Overview"/>.</summary>
/// <param name="Kernel">The streak's linear light above the background, squared to narrow it, and normalised.</param>
/// <param name="Support">
/// The number of other streaks that have the same shape. Approximate matches count in part, and the total is reduced for a short streak,
/// which may match by chance.
/// </param>
internal sealed record Streak(Kernel Kernel, double Support);

/// <summary>
/// Finds light streaks. A point light that is smaller than the blur traces out the kernel (Hu, Cho, Wang and Yang 2014). Useful streaks are
/// thin, bright against their background, and repeated across the frame. All lengths here are in pixels of the overview.
/// </summary>
internal static class Streaks
{
    // The radius, in pixels, of the morphological opening that estimates the background. It removes bright features up to twice this wide.
    private const int BackgroundRadius = 12;

    // Thresholds on stored brightness (0 to 1) above the background. Each is tried separately, and its connected components are the
    // candidate streaks.
    private static readonly float[] Levels = [0.07f, 0.16f];

    // A component's peak must exceed this multiple of the threshold.
    private const float PeakInLevels = 2.2f;

    // A lamp must somewhere rise above the background by this much stored brightness, plus the term below. Print and daylight patterns do
    // not.
    private const float LeastHeight = 0.3f;

    // The further rise that is required, as a multiple of the mean brightness of the surroundings.
    private const float LampContrast = 0.9f;

    // The radius over which that mean is taken, in pixels.
    private const int SurroundingsReach = 30;

    // The shortest streak, as the longer side of its bounding box, in pixels.
    private const int LeastExtent = 7;

    // Pixels by which a component is dilated when it is cut out, to include its faint edge.
    private const int Fringe = 1;

    // The greatest mean width of a streak, in pixels: its area divided by its extent.
    private const double MostThickness = 9;

    // The greatest area of a streak, as a fraction of its extent squared. This rejects round blobs: a disc has 0.79.
    private const double MostRoundness = 0.62;

    // At each threshold, only this many of the brightest streaks are compared with each other.
    private const int MostCompared = 36;

    // The most streaks returned for each threshold.
    private const int MostOffered = 4;

    // The normalised cross-correlation at which two streaks start to count as a match.
    private const double Unlike = 0.72;

    // The normalised cross-correlation from which they count as a full match.
    private const double Alike = 0.9;

    // The extent, in pixels, from which a streak's matches count in full. Below it they are scaled by the square of
    // extent / FullSupportExtent.
    private const double FullSupportExtent = 24;

    // A streak is returned only if its support, in matching streaks, exceeds this.
    private const double LeastSupport = 0.4;

    // Two streaks are compared only if the widths and heights of their bounding boxes differ by no more than 1 − SameExtent of the first
    // one's extent, plus a pixel.
    private const double SameExtent = 0.7;

    /// <summary>The streaks whose shapes are repeated most often across the picture.</summary>
    public static Streak[] In(PictureSurvey survey, int largestKernel, RunContext run)
    {
        using Plane stored = survey.Overview.Brightness(survey.Area, Light.Stored);
        using Plane linear = survey.Overview.Brightness(survey.Area, Light.Linear);
        using Plane above = AboveBackground(stored), light = AboveBackground(linear), surroundings = stored.BoxMean(SurroundingsReach);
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
            var repeats = thin.Where(other => other != one && HasSimilarSize(one.Piece.Box, other.Piece.Box))
                .Sum(other => Math.Clamp((KernelSimilarity.Of(one.Shape, other.Shape) - Unlike) / (Alike - Unlike), 0, 1));
            return new Streak(kernel.Finish(), repeats * Math.Min(1, Math.Pow(one.Piece.Extent / FullSupportExtent, 2)));
        }).Where(streak => streak.Support > LeastSupport).OrderByDescending(streak => streak.Support).Take(MostOffered)];
        Array.ForEach(thin, one => one.Shape.Dispose());
        return streaks;
    }

    private static bool HasSimilarSize(Region a, Region b) =>
        Math.Max(Math.Abs(a.Width - b.Width), Math.Abs(a.Height - b.Height)) <= (1 - SameExtent) * Math.Max(a.Width, a.Height) + 1;

    private static Plane AboveBackground(Plane brightness)
    {
        using Plane smooth = brightness.Gaussian(0.6f), lowest = smooth.Least(BackgroundRadius);
        lowest.Scale(-1);
        using var negatedBackground = lowest.Least(BackgroundRadius);
        var above = brightness.Clone();
        above.AddScaled(negatedBackground, 1);
        return above;
    }

    // Cuts a component and its fringe out of a plane, as a normalised kernel in an odd-sided window.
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
