using Deblur.Evidence;
using Deblur.Search;
using Deblur.Survey;

namespace Deblur.Decision;

/// <summary>What the blurred picture says for and against a blur, before anything is restored.</summary>
/// <param name="Spectral">The gain by <see cref="SpectralEvidence"/>.</param>
/// <param name="Handedness">See <see cref="ScoredKernel.Handedness"/>. A scene's own softness has none.</param>
/// <param name="Thickness">See <see cref="ScoredKernel.Thickness"/>. A hand's path is thin, and a piece of the scene is a cloud.</param>
internal readonly record struct Signs(double Spectral, double Handedness, double Thickness)
{
    /// <summary>The streak that the kernel came from, if any.</summary>
    public Streak? Streak { get; init; }

    public static Signs Of(ScoredKernel scored) => new(scored.Merit.Spectral, scored.Handedness, scored.Thickness);

    /// <summary>Those of a blur that varies: the means over its views.</summary>
    public static Signs Across(MosaicScorer scorer, KernelSource kernelAt)
    {
        var (views, mosaic) = (scorer.Each(kernelAt, (scored, _) => Of(scored)), scorer.Mosaic);
        return new Signs(
            mosaic.Mean(views, view => view.Spectral),
            mosaic.Mean(views, view => view.Handedness),
            mosaic.Mean(views, view => view.Thickness));
    }
}
