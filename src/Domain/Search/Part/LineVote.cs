using System.Numerics;
using Deblur.Evidence;
using Deblur.Kernels;
using Deblur.Survey;

namespace Deblur.Search;

/// <summary>A straight motion, from end to end in the picture's pixels, and the share of the patches' votes that it won.</summary>
internal readonly record struct VotedLine(double Dx, double Dy, double Votes);

/// <summary>
/// Finds straight motion in a part of a picture. It leaves a trough in the cepstrum of each patch that it covers, always at the vector
/// between its ends, so patches from all over the picture vote, and those that are sharp abstain.
/// </summary>
internal static class LineVote
{
    private const int PatchSide = 96, ShortestLag = 6, LongestLag = 32;

    // Those that the taper leaves.
    private const int PatchPixels = PatchSide * PatchSide * 4 / 5;

    // In standard deviations of chance: a trough starts to count at the first, and no patch counts for more than the second.
    private const float LeastDepth = 2.5f, MostDepth = 8;

    private const double LeastPatchesAcross = 1.5;
    private const double LeastVotes = 0.04;
    private const float FloorShare = 0.03f;
    private const int ContrastReach = 8;
    private const float QuietGradient = 0.01f;

    /// <summary>The winners at the overview's scale, at half of it, and so on while there are patches enough.</summary>
    public static IEnumerable<VotedLine> Winners(PictureSurvey survey)
    {
        using var whole = survey.Overview.Brightness(survey.Area, Light.Stored);
        var side = Math.Min(whole.Width, whole.Height);
        for (var step = 1; side >= PatchSide * (step == 1 ? 1 : LeastPatchesAcross * step); step *= 2)
        {
            using var plane = step == 1 ? whole.Clone() : whole.Resize(whole.Width / step, whole.Height / step);
            var (line, shrink) = (Poll(plane), step * survey.Overview.Shrink);
            if (line.Votes > LeastVotes)
            {
                yield return line with { Dx = line.Dx * shrink, Dy = line.Dy * shrink };
            }
        }
    }

    private static VotedLine Poll(Plane brightness)
    {
        using Plane dx = brightness.Like(), dy = brightness.Like();
        EvenGradients(brightness, dx, dy);
        var fft = new Fft(PatchSide, PatchSide);
        using var taper = Plane.From(PatchSide, PatchSide, (x, y) => Taper(x) * Taper(y));
        using var votes = Plane.Zeros(2 * LongestLag + 3, 2 * LongestLag + 3);
        var patches = brightness.Bounds.Spread(PatchSide, int.MaxValue).ToArray();
        foreach (var patch in patches)
        {
            using Plane power = Power(dx, patch), vertical = Power(dy, patch);
            power.AddScaled(vertical, 1);
            using var depths = Troughs.Of(fft, power, FloorShare * (float)power.Mean() + 1e-12f, PatchPixels, votes.Width / 2);
            depths.Scale(1, -LeastDepth);
            depths.Clamp(0, MostDepth - LeastDepth);
            votes.AddScaled(depths, 1f / patches.Length);
        }

        return Winner(votes);

        static float Taper(int at) => MathF.Sqrt(MathF.Sin(MathF.PI * (at + 0.5f) / PatchSide));

        Plane Power(Plane gradient, Region patch)
        {
            using var cut = gradient.Crop(patch);
            cut.Multiply(taper);
            using var spectrum = fft.Forward(cut);
            return spectrum.Power();
        }
    }

    // Without this, the one strongest edge of a patch would be all that it votes on.
    private static void EvenGradients(Plane brightness, Plane dx, Plane dy)
    {
        Differences.GradientInside(brightness, dx, dy);
        using var squares = dx.Like();
        squares.SetSumOfSquares(dx, dy);
        using Plane boxed = squares.BoxMean(ContrastReach), gains = boxed.BoxMean(ContrastReach);
        foreach (ref var value in gains.Vectors)
        {
            value = Vector<float>.One / Vector.SquareRoot(Vector.Abs(value) + new Vector<float>(QuietGradient * QuietGradient));
        }

        dx.Multiply(gains);
        dy.Multiply(gains);
    }

    // To a fraction of a pixel. The votes are symmetric, so half of them will do.
    private static VotedLine Winner(Plane votes)
    {
        var middle = votes.Width / 2;
        var (x, y) = Enumerable.Range(0, votes.Length / 2)
            .Select(i => (X: i % votes.Width - middle, Y: i / votes.Width - middle))
            .Where(lag => double.Hypot(lag.X, lag.Y) is >= ShortestLag and <= LongestLag)
            .MaxBy(lag => votes[middle + lag.X, middle + lag.Y]);
        using var around = votes.Crop(new Region(middle + x - 1, middle + y - 1, 3, 3));
        around.Normalise();
        var centre = KernelMoments.Of(around);
        return new VotedLine(x + centre.X - 1, y + centre.Y - 1, votes[middle + x, middle + y]);
    }
}
