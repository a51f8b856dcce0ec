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

    // Only this many of the best get a trial, and the free kernel besides.
    private const int MostFinalists = 2;

    // A small shake can look like a Gaussian, but a scene's own softness never has this much of a direction.
    private const double LeastHandedness = 0.05;

    // The free kernel's many weights give it up to this many times the spectral gain of a line that is right.
    private const double CopyLead = 1.02;

    // Two Gaussians restore alike if the narrower has this share of the other's width.
    private const double SameWidth = 0.93;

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
            // is only a noisier copy of the shape that won.
            var isCopy = ranked[0] != free && IsCopyOf(ranked[0], free);
            var finalists = worthy.Where((scored, rank) => scored == free ? !isCopy : rank < MostFinalists);
            foreach (var estimate in finalists.SelectMany(finalist => Finish(finalist, found.Scale, light, run)))
            {
                yield return estimate;
            }
        }
        finally
        {
            ranked.ForEach(scored => scored.Dispose());
        }
    }

    // A trial cannot tell such a copy from its shape. A real path that is only nearly straight explains the spectrum better than its line.
    private static bool IsCopyOf(ScoredKernel shape, ScoredKernel free) => free.Kind == shape.Kind
        && (shape.Kind == KernelKind.Defocus || (shape.Kind == KernelKind.Line && free.Merit.Spectral < CopyLead * shape.Merit.Spectral));

    private Estimate[] Finish(ScoredKernel finalist, double scale, Light light, RunContext run)
    {
        // A fitted shape has exact zeros, so it tells the light better than the rough kernel did.
        if (givenLight == Light.Auto && light == Light.Linear && finalist.Kind is KernelKind.Line or KernelKind.Defocus)
        {
            light = LightTest.Decide(pyramid, finalist.Kernel, scale, run);
        }

        using var fullSize = window.Fit(finalist.Kernel, 1 / scale);
        var signs = Signs.Of(finalist);
        if (finalist is not { Kind: KernelKind.Gaussian, Handedness: < LeastHandedness })
        {
            return [new Estimate(fullSize.Finish(), light, signs)];
        }

        // A Gaussian has no zeros to tell its light by, and stored values are the gentler choice.
        light = givenLight == Light.Auto ? Light.Stored : givenLight;
        return Array.ConvertAll(Widths(fullSize), kernel => new Estimate(kernel, light, signs));
    }

    // The whole picture's softness may include a background that is meant, and its sharpest part may owe its detail to noise.
    // So where the two differ, the judge gets both.
    private Kernel[] Widths(Plane gaussian)
    {
        using var shared = RadialSpectrum.SharedSoftness(pyramid.Parts()) is { } softness ? RadialSpectrum.Gaussian(softness) : null;
        var ratio = shared is null ? 1 : KernelMoments.Of(shared).Spread / KernelMoments.Of(gaussian).Spread;
        return ratio >= 1 ? [gaussian.Finish()] : ratio > SameWidth ? [shared!.Finish()] : [shared!.Finish(), gaussian.Finish()];
    }
}
