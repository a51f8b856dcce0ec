using Deblur.Evidence;
using Deblur.Kernels;
using Deblur.Search;
using Deblur.Survey;

namespace Deblur.Decision;

/// <summary>What speaks for and against a kernel, and from that the chance that restoring with it improves the picture.</summary>
/// <param name="Spectral">The gain by <see cref="SpectralEvidence"/>.</param>
/// <param name="Handedness">See <see cref="ScoredKernel.Handedness"/>.</param>
/// <param name="Undershoot">The logarithm of the mean square by which the sharp picture would be darker than black.</param>
/// <param name="Mimicry">From 0 to 1: how much it looks like a piece of the scene, such as a horizon, and not like a blur.</param>
/// <param name="IsSimple">Whether it is a line, a disc or a Gaussian, which have little freedom to fit the scene.</param>
internal readonly record struct Confidence(double Spectral, double Handedness, double Undershoot, double Mimicry, bool IsSimple)
{
    private const double Trusted = 0.65, Likely = 0.88, Firm = 0.96, Sure = 0.99, SureOfShape = 0.7;

    // Sharp and shallow photographs reach a distinctness of 8 by chance, and moving things 12 to 100.
    private const double EvenDistinctness = 10, DistinctnessUnit = 2;

    // Set by hand, between night photographs and sharp ones with repeated bright things.
    private const double StreakIntercept = -2.2, SupportWeight = 0.9, StreakGainWeight = 45, AmpleStreakGain = 0.1;
    private const double SmallerWeight = -4, SharpShareWeight = -4;

    // From a logistic regression on whether the picture gained; docs/auto.md says on which cases.
    private const double Intercept = -13.3, SpectralWeight = 2.33, HandednessWeight = 18.5, UndershootWeight = -1.5;
    private const double SpectralOffset = 0.01, MostHandedness = 0.4;

    // Too rare there to be fitted.
    private const double SimpleWeight = 0.7, MimicryWeight = -6, DoubtedWeight = -3;

    // Phase alone, with next to no spectral gain, is chance.
    private const double HandednessPerGain = 5;

    // Round clipped lights even the true kernel undershoots this much.
    private const double MostUndershoot = -8, UsualPathUndershoot = -12, PathUndershootAllowance = 2;
    private const double LeastUndershoot = 2e-6;
    private const double ClippedReachInKernels = 0.8;
    private const float EdgePrice = 0.001f;

    // A hand's path is thin: from the first of these to the second, weights for each pixel of its extent become a cloud.
    private const double PathWidth = 10, CloudWidth = 18, CameraCloudWidth = 14;

    // And it has a direction, which a scene's own softness lacks: from the first handedness to the second, it becomes symmetric.
    private const double PathHandedness = 0.05, EvenHandedness = 0.025;

    // Roll draws nearly straight streaks, which have less.
    private const double CameraHandedness = 0.035, CameraEvenHandedness = 0.015;

    /// <summary>Whether another attempt found a different, credible kernel, or noise kept a Gaussian from being checked.</summary>
    public bool IsDoubted { get; init; }

    /// <summary>From 0 to 1.</summary>
    public double Value => 1 / (1 + Math.Exp(-(OwnOdds ?? Odds)));

    public bool IsTrusted => Value >= Trusted;

    public bool IsLikely => Value > Likely;

    /// <summary>Whether only the undershoot keeps it from being trusted.</summary>
    public bool IsTooDark => !IsTrusted && (this with { Undershoot = Math.Log(LeastUndershoot) }).IsTrusted;

    /// <summary>Whether no other kernel need be looked for.</summary>
    public bool IsFirm => Value > Firm;

    /// <summary>Whether no other blur need be looked for.</summary>
    public bool IsSure => Value > (IsSimple ? SureOfShape : Sure);

    // Of a blur that has evidence of its own kind.
    private double? OwnOdds { get; init; }

    // Their logarithm.
    private double Odds => Intercept
        + SpectralWeight * Math.Log(Spectral + SpectralOffset)
        + HandednessWeight * Math.Clamp(Handedness, 0, Math.Min(HandednessPerGain * Spectral, MostHandedness))
        + UndershootWeight * Math.Min(Undershoot, MostUndershoot)
        + MimicryWeight * Mimicry
        + (IsSimple ? SimpleWeight : 0)
        + (IsDoubted ? DoubtedWeight : 0);

    /// <summary>That in a part's line, by its <see cref="LineEvidence.Distinctness"/> alone: the sharp rest spoils the other evidence.</summary>
    public static Confidence InPart(double distinctness) => new() { IsSimple = true, OwnOdds = (distinctness - EvenDistinctness) / DistinctnessUnit };

    /// <summary>That in a kernel which streaks drew. Their lamps spoil the phase and the undershoot, but their number speaks instead.</summary>
    public static Confidence InStreak(Streak streak, double spectral, double sharpShare) => new()
    {
        Spectral = Math.Max(0, spectral),
        OwnOdds = StreakIntercept + SupportWeight * Math.Log(streak.Support) + StreakGainWeight * Math.Min(spectral, AmpleStreakGain)
            + SmallerWeight * streak.Smaller + SharpShareWeight * sharpShare,
    };

    public static Confidence In(ScoredKernel scored, ScaledWindow view, RunContext run)
    {
        var (kernel, merit) = (scored.Kernel, scored.Merit);
        var (handedness, undershoot) = run.Both(() => scored.Handedness, () => MeasureUndershoot(kernel, view));
        var simple = scored.Kind != KernelKind.Shake;
        var cloudy = Ramp(scored.Thickness, PathWidth, CloudWidth);
        var even = Ramp(handedness, PathHandedness, EvenHandedness);
        return new Confidence(Math.Max(0, merit.Spectral), handedness, undershoot, simple ? 0 : Math.Max(cloudy, even), simple);
    }

    /// <summary>That in a blur that varies: the means of the evidence of all its views.</summary>
    public static Confidence Across(MosaicScorer scorer, KernelSource kernelAt)
    {
        var views = scorer.Each(kernelAt, (scored, view) => (scored.Merit, scored.Handedness, scored.Thickness, Undershoot: MeasureUndershoot(scored.Kernel, view)));
        var spectral = Math.Max(0, scorer.Mosaic.Mean(views, view => view.Merit.Spectral));
        var handedness = scorer.Mosaic.Mean(views, view => view.Handedness);

        // The blur changes within each view, so even the true path undershoots more than a true kernel does.
        var measured = scorer.Mosaic.Mean(views, view => view.Undershoot);
        var undershoot = Math.Clamp(UsualPathUndershoot, measured - PathUndershootAllowance, measured);
        var cloudy = Ramp(scorer.Mosaic.Mean(views, view => view.Thickness), PathWidth, CameraCloudWidth);
        var even = Ramp(handedness, CameraHandedness, CameraEvenHandedness);
        return new Confidence(spectral, handedness, undershoot, Math.Max(cloudy, even), IsSimple: false);
    }

    private static double Ramp(double value, double zeroAt, double oneAt) => Math.Clamp((value - zeroAt) / (oneAt - zeroAt), 0, 1);

    private static double MeasureUndershoot(Plane kernel, ScaledWindow view)
    {
        using var transfer = view.Fft.Transfer(kernel);

        // The first drawing only learns what lies beyond the frame.
        using var sketch = new EdgeImage(view);
        sketch.Draw(transfer, EdgePrice, aboveBlack: false);
        sketch.Draw(transfer, EdgePrice, aboveBlack: false);
        sketch.Edges.Clamp(float.MinValue, 0);
        sketch.Edges.Multiply(view.Weights);
        if (view.Clipped is { } clipped)
        {
            // Round what is clipped even the true kernel undershoots.
            using var clear = clipped.Dilate((int)(ClippedReachInKernels * kernel.Extent()));
            clear.Scale(-1, 1);
            sketch.Edges.Multiply(clear);
        }

        return Math.Log(sketch.Edges.Dot(sketch.Edges) / view.Area + LeastUndershoot);
    }
}
