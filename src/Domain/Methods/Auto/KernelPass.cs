using Deblur.Decision;
using Deblur.Evidence;
using Deblur.Kernels;
using Deblur.Search;
using Deblur.Survey;

namespace Deblur.Methods.Auto;

/// <summary>Search, light, polish, shape. Each stage has a file of its own, and docs/auto.md says what each is worth.</summary>
internal sealed class KernelPass(Pyramid pyramid, KernelWindow window, Light givenLight, Stages stages)
{
    // The search's strict prior cuts faint tails, so the polish gets room to grow them back.
    private const double PolishRoom = 1.25;

    private const double Searched = 0.7;

    public SearchResult Search(Schedule schedule, Light light, SearchResult? earlier, RunContext run) =>
        new KernelSearch(pyramid, light, window, schedule, stages).Run(earlier, run.Part(0, Searched));

    public Estimate Finish(SearchResult found, RunContext run)
    {
        using var rough = window.At(found.Scale).Fit(found.Kernel, room: PolishRoom);
        var light = givenLight != Light.Auto ? givenLight
            : stages.HasFlag(Stages.Light) ? LightTest.Decide(pyramid, rough, found.Scale, run)
            : Light.Stored;
        var estimate = Polish(found, rough, light, run);

        // A camera's curve crushes the shadows, so linear light may ask for less than black where stored values do not.
        return givenLight == Light.Auto && light == Light.Linear && estimate.Confidence.IsTooDark
            && Polish(found, rough, Light.Stored, run) is { Confidence.IsTrusted: true } stored
            ? stored
            : estimate;
    }

    private Estimate Polish(SearchResult found, Plane rough, Light light, RunContext run)
    {
        var size = Math.Max(Math.Max(rough.Width, rough.Height), found.Proposal?.Extent() ?? 0);
        using var view = pyramid.PolishView(found.Scale, light, size);
        using var scorer = new KernelScorer(view, run);
        var shapes = new ShapeFit(view, scorer, run);
        var (polished, rivals) = run.Both(
            () => stages.HasFlag(Stages.Polish) ? KernelRefiner.Improve(rough, view, Schedule.Polish, run.Part(Searched, 1)) : rough.Clone(),
            () => stages.HasFlag(Stages.Shapes) ? shapes.Near(rough, found.Proposal) : []);
        var ranked = ShapeFit.Rank(new ScoredKernel(polished, scorer), rivals);
        var (winner, confidence) = OutcomeRule.FirstTrusted(ranked, scored => Confidence.In(scored, view, run));

        // A fitted shape has exact zeros, so it tells the light better than the rough kernel did.
        if (givenLight == Light.Auto && light == Light.Linear && winner.Kind is KernelKind.Line or KernelKind.Defocus)
        {
            light = LightTest.Decide(pyramid, winner.Kernel, found.Scale, run);
        }

        using var fullSize = window.Fit(winner.Kernel, 1 / found.Scale);
        ranked.ForEach(scored => scored.Dispose());
        return winner.Kind == KernelKind.Gaussian ? Gentlest(fullSize, confidence) : new Estimate(fullSize.Finish(), light, confidence);
    }

    // A Gaussian has no zeros to tell its size or its light by, so both err on the gentle side.
    private Estimate Gentlest(Plane gaussian, Confidence confidence)
    {
        var light = givenLight == Light.Auto ? Light.Stored : givenLight;
        if (RadialSpectrum.SharedSoftness(pyramid.Parts()) is not { } softness)
        {
            return new Estimate(gaussian.Finish(), light, confidence with { IsDoubted = true });
        }

        using var shared = RadialSpectrum.Gaussian(softness);
        return new Estimate((KernelMoments.Of(shared).Spread < KernelMoments.Of(gaussian).Spread ? shared : gaussian).Finish(), light, confidence);
    }
}
