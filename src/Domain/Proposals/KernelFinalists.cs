using Deblur.Evidence;
using Deblur.Kernels;
using Deblur.Search;
using Deblur.Survey;

namespace Deblur.Proposals;

/// <summary>Finishes the result of a search: decides its light, polishes it, and fits the shapes that it resembles.</summary>
internal sealed class KernelFinalists(Pyramid pyramid, KernelWindow window, Light givenLight, Stages stages)
{
    // The search's strict prior cuts faint tails, so the polish gets room to grow them back.
    private const double PolishRoom = 1.25;

    // A runner-up is worth a trial only with this share of the best one's spectral gain.
    private const double RunnerUpShare = 0.4;
    private const int MostFinalists = 2;

    // A small shake can look like a Gaussian, but a scene's own softness never has this much of a direction.
    private const double LeastHandedness = 0.05;

    /// <summary>The polished kernel and the shapes near it, best first, each made when it is asked for.</summary>
    public IEnumerable<Estimate> Of(SearchResult found, RunContext run)
    {
        using var rough = window.At(found.Scale).Fit(found.Kernel, room: PolishRoom);
        var light = givenLight != Light.Auto ? givenLight
            : stages.HasFlag(Stages.Light) ? LightTest.Decide(pyramid, rough, found.Scale, run)
            : Light.Stored;
        var size = Math.Max(Math.Max(rough.Width, rough.Height), found.Proposal?.Extent() ?? 0);
        using var view = pyramid.PolishView(found.Scale, light, size);
        using var scorer = new KernelScorer(view, run);
        var shapes = new ShapeFit(view, scorer, run);
        var (polished, rivals) = run.Both(
            () => stages.HasFlag(Stages.Polish) ? KernelPolish.Improve(rough, view, run) : rough.Clone(),
            () => stages.HasFlag(Stages.Shapes) ? shapes.Near(rough, found.Proposal) : []);
        var free = new ScoredKernel(polished, scorer);
        var ranked = ShapeFit.Rank(free, rivals);
        try
        {
            // If a Gaussian wins, the spectrum lacks a disc's zeros.
            var worthy = ranked
                .Where((scored, rank) => rank == 0 || scored.Merit.Spectral > RunnerUpShare * ranked[0].Merit.Spectral)
                .Where(scored => (ranked[0].Kind, scored.Kind) is not (KernelKind.Gaussian, KernelKind.Defocus));

            // A small shake can rank behind both a disc and a Gaussian, so the free kernel is not dropped for its rank, unless it
            // is only a noisier copy of the disc that won.
            var isCopy = ranked[0] != free && (ranked[0].Kind, free.Kind) is (KernelKind.Defocus, KernelKind.Defocus);
            foreach (var finalist in worthy.Where((scored, rank) => scored == free ? !isCopy : rank < MostFinalists))
            {
                yield return Finish(finalist, found.Scale, light, run);
            }
        }
        finally
        {
            ranked.ForEach(scored => scored.Dispose());
        }
    }

    private Estimate Finish(ScoredKernel finalist, double scale, Light light, RunContext run)
    {
        // A fitted shape has exact zeros, so it tells the light better than the rough kernel did.
        if (givenLight == Light.Auto && light == Light.Linear && finalist.Kind is KernelKind.Line or KernelKind.Defocus)
        {
            light = LightTest.Decide(pyramid, finalist.Kernel, scale, run);
        }

        using var fullSize = window.Fit(finalist.Kernel, 1 / scale);
        return finalist is { Kind: KernelKind.Gaussian, Handedness: < LeastHandedness }
            ? new Estimate(Gentlest(fullSize), givenLight == Light.Auto ? Light.Stored : givenLight, Signs.Of(finalist))
            : new Estimate(fullSize.Finish(), light, Signs.Of(finalist));
    }

    // A Gaussian has no zeros to tell its size or its light by, so both err on the gentle side.
    private Kernel Gentlest(Plane gaussian)
    {
        using var shared = RadialSpectrum.SharedSoftness(pyramid.Parts()) is { } softness ? RadialSpectrum.Gaussian(softness) : null;
        return (shared is not null && KernelMoments.Of(shared).Spread < KernelMoments.Of(gaussian).Spread ? shared : gaussian).Finish();
    }
}
