using Deblur.Kernels;
using Deblur.Survey;

namespace Deblur.Search;

/// <summary>
/// The final refinement of a kernel whose shape is already about right. It repeats until the kernel stops changing or the passes run out,
/// so that the result depends little on the starting estimate.
/// </summary>
internal static class KernelPolish
{
    // Refinement stops once the normalised cross-correlation between a pass's input and output exceeds this. Such a pass has only sharpened
    // the kernel. A pass achieves less in a view that is small enough for all passes, so there the second value holds.
    private const double ConvergedSimilarity = 0.982, SmallViewSimilarity = 0.995;

    // The budget for all passes together, in pixels of the padded view. A small view gets more passes, since each is cheaper and achieves
    // less.
    private const int MostPixels = 600_000;

    // The most passes, however small the view.
    private const int MostPasses = 4;

    // A kernel that starts half a pixel away is kept if its energy, the sum of its squared weights, is this many times as large. Smaller
    // differences say nothing of which restores better.
    private const double LeastEnergyRatio = 1.03;

    private static readonly (float Across, float Down)[] HalfPixels = [(0.5f, 0), (0, 0.5f)];

    public static Plane Improve(Plane rough, EstimationView view, RunContext run)
    {
        var passes = Math.Clamp(MostPixels / view.Blurred.Length, 1, MostPasses);
        var kernel = Converge(rough, view, passes, run);

        // A path can come to rest between two pixels, where it looks sharper than any shifted copy until that copy is refined too.
        foreach (var (across, down) in passes == MostPasses ? HalfPixels : [])
        {
            using Plane rested = kernel, start = rested.Shifted(across, down);
            using var moved = KernelRefiner.Improve(start, view, Schedule.Polish, run.Part(1, 1));
            kernel = (moved.Dot(moved) > LeastEnergyRatio * rested.Dot(rested) ? moved : rested).Clone();
        }

        return kernel;
    }

    private static Plane Converge(Plane rough, EstimationView view, int passes, RunContext run)
    {
        var kernel = rough.Clone();
        for (var pass = 0; pass < passes; pass++)
        {
            using Plane last = kernel, start = last.AtSharpest();
            kernel = KernelRefiner.Improve(start, view, Schedule.Polish, run.Step(pass, passes));
            if (KernelSimilarity.Of(start, kernel) > (passes == MostPasses ? SmallViewSimilarity : ConvergedSimilarity))
            {
                break;
            }
        }

        return kernel;
    }
}
