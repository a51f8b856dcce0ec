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
    // From a logistic regression on whether the picture gained; docs/auto.md says on which cases.
    private const double Intercept = -13.3, SpectralWeight = 2.33, HandednessWeight = 18.5, UndershootWeight = -1.5;
    private const double SpectralOffset = 0.01, MostHandedness = 0.4;

    // Too rare there to be fitted.
    private const double SimpleWeight = 0.7, MimicryWeight = -6, DoubtedWeight = -3;

    // Phase alone, with next to no spectral gain, is chance.
    private const double HandednessPerGain = 5;

    // Round clipped lights even the true kernel undershoots this much.
    private const double MostUndershoot = -8;
    private const double LeastUndershoot = 2e-6;
    private const float EdgePrice = 0.001f;

    // A hand's path is thin: from the first of these to the second, weights for each pixel of its extent become a cloud.
    private const double PathWidth = 10, CloudWidth = 18;

    // And it has a direction, which a scene's own softness lacks: from the first handedness to the second, it becomes symmetric.
    private const double PathHandedness = 0.05, EvenHandedness = 0.025;

    /// <summary>Whether another attempt found a different, credible kernel, or noise kept a Gaussian from being checked.</summary>
    public bool IsDoubted { get; init; }

    /// <summary>From 0 to 1.</summary>
    public double Value => 1 / (1 + Math.Exp(-(Intercept
        + SpectralWeight * Math.Log(Spectral + SpectralOffset)
        + HandednessWeight * Math.Clamp(Handedness, 0, Math.Min(HandednessPerGain * Spectral, MostHandedness))
        + UndershootWeight * Math.Min(Undershoot, MostUndershoot)
        + MimicryWeight * Mimicry
        + (IsSimple ? SimpleWeight : 0)
        + (IsDoubted ? DoubtedWeight : 0))));

    public static Confidence In(ScoredKernel scored, ScaledWindow view, RunContext run)
    {
        var (kernel, merit) = (scored.Kernel, scored.Merit);
        var (handedness, undershoot) = run.Both(() => scored.Handedness, () => MeasureUndershoot(kernel, view));
        var simple = scored.Kind != KernelKind.Shake;
        var cloudy = Ramp((double)merit.Weights / kernel.Extent(), PathWidth, CloudWidth);
        var even = Ramp(handedness, PathHandedness, EvenHandedness);
        return new Confidence(Math.Max(0, merit.Spectral), handedness, undershoot, simple ? 0 : Math.Max(cloudy, even), simple);
    }

    private static double Ramp(double value, double zeroAt, double oneAt) => Math.Clamp((value - zeroAt) / (oneAt - zeroAt), 0, 1);

    private static double MeasureUndershoot(Plane kernel, ScaledWindow view)
    {
        using var transfer = view.Fft.Transfer(kernel);

        // The first drawing only learns what lies beyond the frame.
        using var sketch = new EdgeImage(view);
        sketch.Draw(transfer, EdgePrice);
        sketch.Draw(transfer, EdgePrice);
        sketch.Edges.Clamp(float.MinValue, 0);
        sketch.Edges.Multiply(view.Weights);
        return Math.Log(sketch.Edges.Dot(sketch.Edges) / view.Area + LeastUndershoot);
    }
}
