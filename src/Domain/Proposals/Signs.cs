using Deblur.Evidence;
using Deblur.Search;
using Deblur.Survey;

namespace Deblur.Proposals;

/// <summary>What the blurred picture says for and against a blur, before anything is restored.</summary>
/// <param name="Spectral">The gain by <see cref="SpectralEvidence"/>.</param>
/// <param name="Handedness">See <see cref="ScoredKernel.Handedness"/>. A scene's own softness has none.</param>
/// <param name="Thickness">See <see cref="ScoredKernel.Thickness"/>. A hand's path is thin, and a piece of the scene is a cloud.</param>
internal readonly record struct Signs(double Spectral, double Handedness, double Thickness)
{
    /// <summary>The streak that the kernel came from, if any.</summary>
    public Streak? Streak { get; init; }

    /// <summary>For straight motion: how far it stands out from chance. Of several things, that of the last.</summary>
    public double Distinctness { get; init; }

    /// <summary>For the same thing: the mean log odds, inside its outline, that its line is the blur there.</summary>
    public double OutlineEvidence { get; init; }

    /// <summary>For a camera's path: by how much its outline explained the spectrum better than one kernel.</summary>
    public double LeadOverOneKernel { get; init; }

    /// <summary>For defocus that varies: by how much it does.</summary>
    public double StepSpread { get; init; }

    /// <summary>For the same: whether the user has neither asked for focus nor pointed at a part. Some of it may then be meant.</summary>
    public bool IsUnasked { get; init; }

    /// <summary>For one kernel: how like it is to the best of an earlier search, if there was one.</summary>
    public double Agreement { get; init; }

    /// <summary>
    /// For one kernel in a picture that is mostly out of focus: how like it is to that defocus. A search for a movement can end at the
    /// defocus instead, and its kernel then rings wherever the radius is another.
    /// </summary>
    public double DiscLikeness { get; init; }

    /// <summary>By how much the radius of that defocus varies.</summary>
    public double DiscSpread { get; init; }

    /// <summary>The share of its search's window that a kernel fills. One that fills it may be a piece of something longer.</summary>
    public double Fullness { get; init; }

    /// <summary>How many finalists of the same search explained the spectrum better.</summary>
    public int Rank { get; init; }

    public bool IsAgainstLightTest { get; init; }

    /// <summary>Whether the blur came from outside, so that nothing is known of its search.</summary>
    public bool IsGiven { get; init; }

    /// <summary>Those of defocus that varies, which has no one spectrum.</summary>
    public static Signs OfDepth(double stepSpread) => new(0, 0, Thickness: 1) { StepSpread = stepSpread };

    public static Signs Of(ScoredKernel scored) => new(scored.Merit.Spectral, scored.Handedness, scored.Thickness);

    /// <summary>Those of a blur that varies: the means over its views.</summary>
    public static Signs Across(ViewGridScorer scorer, KernelSource kernelAt)
    {
        var (views, grid) = (scorer.Each(kernelAt, (scored, _) => Of(scored)), scorer.ViewGrid);
        return new Signs(
            grid.Mean(views, view => view.Spectral),
            grid.Mean(views, view => view.Handedness),
            grid.Mean(views, view => view.Thickness));
    }
}
