using Deblur.Kernels;
using Deblur.Mapping;
using Deblur.Search;

namespace Deblur.Proposals;

/// <summary>Searches for one kernel that blurs everything.</summary>
/// <param name="isDeep">The quick search stays near the size that the map saw. The deep one is slower, and knows no such bound.</param>
internal sealed class KernelProposer(bool isDeep) : IProposer
{
    // The quick search allows this many times the size of nearly all of the blur on the map, and these pixels more. The map often misses
    // the faint tail of a thin path. Without a bound, rows of print pass for a long blur.
    private const double SizeQuantile = 0.9, SizeAllowance = 2.5, SizeMargin = 12;

    // The share of the progress that the search takes, before the polish.
    private const double Searched = 0.7;

    public Stages Stage => isDeep ? Stages.DeepSearch : Stages.Search;

    public IEnumerable<Estimate> Propose(Workbench bench, RunContext run)
    {
        var window = isDeep || bench.Options.KernelSize is not null ? bench.Window : bench.WindowUpTo(BoundBy(bench.Map));
        var schedule = isDeep ? Schedule.DeepSearch : Schedule.Search;
        var search = new KernelSearch(bench.Pyramid, bench.Options.Light, window, schedule, bench.Stages);
        var found = search.Run(run.Part(0, Searched));

        // Both searches are the same at full size, so they end alike if a kernel that was born there wins.
        var earlier = bench.Trails.Select(trail => trail.Search);
        if (earlier.Any(one => one.Scale == found.Scale && one.Kernel.Values.SequenceEqual(found.Kernel.Values)))
        {
            found.Dispose();
            return [];
        }

        return From(found, window, bench, run.Part(Searched, 1));
    }

    /// <summary>The finalists of a search, which is left on the workbench.</summary>
    public static IEnumerable<Estimate> From(SearchResult found, KernelWindow window, Workbench bench, RunContext run)
    {
        var finalists = new KernelFinalists(bench.Pyramid, window, bench.Options.Light, bench.Stages);
        Kernel[] earlier = [.. bench.Trails.Select(trail => trail.Best.Blur.Kernel)];
        var focus = bench.Survey.Check.Kind == BlurKind.Defocus ? bench.Focus : null;
        foreach (var (rank, estimate) in finalists.Of(found, run).Index())
        {
            var kernel = estimate.Blur.Kernel;
            var signs = estimate.Signs with
            {
                Agreement = earlier.Select(other => KernelSimilarity.Of(kernel, other)).DefaultIfEmpty().Max(),
                DiscLikeness = focus is null ? 0 : KernelSimilarity.Of(kernel, focus.Blur.Kernel),
                DiscSpread = focus?.StepSpread ?? 0,
            };
            if (rank == 0)
            {
                bench.Trails.Add(new KernelTrail(found, estimate with { Signs = signs }));
            }

            yield return estimate with { Signs = signs with { Rank = rank, Fullness = (double)kernel.Size / window.Largest } };
        }
    }

    private static int BoundBy(CellGrid map) => (int)Math.Min(Workbench.LargestKernel, SizeAllowance * map.Size(SizeQuantile) + SizeMargin);
}
