using Deblur.Evidence;
using Deblur.Kernels;
using Deblur.Search;

namespace Deblur.Proposals;

/// <summary>Takes the kernel from the streaks of lamps, and lets the rest of the picture choose among them and refine the best.</summary>
internal sealed class StreakProposer : IProposer
{
    // The spectral gain that an e-fold of support is worth.
    private const double SupportWorth = 0.02;

    // A kernel that is less like the streak than this, or shorter than this share of it, has gone astray.
    private const double LeastLikeness = 0.65, LeastExtent = 0.6;

    public Stages Stage => Stages.Streaks;

    public IEnumerable<Estimate> Propose(Workbench bench, RunContext run)
    {
        var (survey, pyramid, window, givenLight) = (bench.Survey, bench.Pyramid, bench.Window, bench.Options.Light);
        if (Streaks.In(survey, window.Largest, run) is not [_, ..] streaks)
        {
            return [];
        }

        // Only light that is far beyond the scene's draws a streak, so the blur was in linear light.
        var (scale, light) = (1.0 / survey.Overview.Shrink, givenLight == Light.Auto ? Light.Linear : givenLight);
        using var view = pyramid.PolishView(scale, light, streaks.Max(streak => streak.Kernel.Size));
        using var scorer = new KernelScorer(view, run);
        var best = run.Map(streaks, (streak, _) =>
        {
            using var kernel = streak.Kernel.ToPlane();
            return (Streak: streak, Worth: scorer.Spectral.Fit(kernel).Gain + SupportWorth * Math.Log(streak.Support));
        }).MaxBy(one => one.Worth).Streak;

        using var weights = best.Kernel.ToPlane();
        using var drawn = new ScoredKernel(window.At(scale).Fit(weights), scorer);
        using var refined = new ScoredKernel(KernelRefiner.Improve(drawn.Kernel, view, Schedule.StreakPolish, run), scorer);
        var isFaithful = KernelSimilarity.Of(refined.Kernel, drawn.Kernel) > LeastLikeness
            && refined.Kernel.Extent() > LeastExtent * drawn.Kernel.Extent();
        return [.. (isFaithful ? [drawn, refined] : new[] { drawn }).Select(scored =>
        {
            using var fullSize = window.Fit(scored.Kernel, 1 / scale);
            return new Estimate(fullSize.Finish(), light, Signs.Of(scored) with { Streak = best });
        })];
    }
}
