using Deblur.Kernels;

namespace Deblur.Methods.Auto;

/// <summary>A finished kernel, its light, and what speaks for it.</summary>
internal sealed record Estimate(Kernel Kernel, Light Light, Confidence Confidence);

/// <summary>Search, light, polish, shape. Each stage has a file of its own, and docs/auto.md says what each is worth.</summary>
internal sealed class Attempt(Pyramid pyramid, KernelWindow window, Light givenLight, Stages stages)
{
    // The search's strict prior cuts faint tails, so the polish gets room to grow them back.
    private const double PolishRoom = 1.25;
    private const int PolishSide = 448, PolishSideInKernels = 7;

    private const double Searched = 0.7;

    public SearchResult Search(Schedule schedule, Light light, SearchResult? earlier, Work work) =>
        new KernelSearch(pyramid, light, window, schedule, stages).Run(earlier, work.Part(0, Searched));

    public Estimate Finish(SearchResult found, Work work)
    {
        using var rough = window.At(found.Scale).Fit(found.Kernel, room: PolishRoom);
        var light = givenLight != Light.Auto ? givenLight
            : stages.HasFlag(Stages.Light) ? LightTest.Decide(pyramid, rough, found.Scale, work)
            : Light.Stored;

        var size = Math.Max(Math.Max(rough.Width, rough.Height), found.Proposal?.Extent() ?? 0);
        using var view = pyramid.View(found.Scale, light, Math.Max(PolishSide, PolishSideInKernels * size), size);
        using var judge = new Judge(view, work);
        var shapes = new ShapeFit(view, judge, work);
        var (polished, rivals) = work.Both(
            () => stages.HasFlag(Stages.Polish) ? Alternation.Improve(rough, view, Schedule.Polish, work.Part(Searched, 1)) : rough.Clone(),
            () => stages.HasFlag(Stages.Shapes) ? shapes.Near(rough, found.Proposal) : []);
        var ranked = ShapeFit.Rank(new Finalist(polished, judge), rivals);
        var (winner, confidence) = Verdict.FirstTrusted(ranked, finalist => Confidence.In(finalist, view, work));

        // A fitted shape has exact zeros, so it tells the light better than the rough kernel did.
        if (givenLight == Light.Auto && light == Light.Linear && winner.Kind is KernelKind.Line or KernelKind.Defocus)
        {
            light = LightTest.Decide(pyramid, winner.Kernel, found.Scale, work);
        }

        using var fullSize = window.Fit(winner.Kernel, 1 / found.Scale);
        ranked.ForEach(finalist => finalist.Dispose());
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
