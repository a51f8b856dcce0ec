using Deblur.Kernels;
using Deblur.Survey;

namespace Deblur.Search;

/// <summary>Gets the weights of a good kernel right. It goes on until they rest, so that the result owes little to its start.</summary>
internal static class KernelPolish
{
    // A pass that leaves the kernel this much like its start has only sharpened it.
    private const double RestingLikeness = 0.982;

    // A small view says less in each pass, and costs less.
    private const int MostPixels = 600_000, MostPasses = 4;

    public static Plane Improve(Plane rough, ScaledWindow view, RunContext run)
    {
        var passes = Math.Clamp(MostPixels / view.Blurred.Length, 1, MostPasses);
        var kernel = rough.Clone();
        for (var pass = 0; pass < passes; pass++)
        {
            using Plane last = kernel, start = last.AtSharpest();
            kernel = KernelRefiner.Improve(start, view, Schedule.Polish, run.Step(pass, passes));
            if (KernelSimilarity.Of(start, kernel) > RestingLikeness)
            {
                break;
            }
        }

        return kernel;
    }
}
