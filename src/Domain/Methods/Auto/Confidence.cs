using Deblur.Kernels;

namespace Deblur.Methods.Auto;

/// <summary>What speaks for and against a kernel, and from that the chance that restoring with it improves the picture.</summary>
/// <param name="Spectral">The gain by <see cref="SpectralEvidence"/>.</param>
/// <param name="Handedness">How much better the kernel's phase fits than its mirror image's; 0 for a symmetric kernel.</param>
/// <param name="Undershoot">The logarithm of the mean square by which the sharp picture would be darker than black.</param>
/// <param name="IsSimple">Whether the kernel is a line, a disc or a Gaussian, which have little freedom to fit the scene.</param>
internal readonly record struct Confidence(double Spectral, double Handedness, double Undershoot, bool IsSimple)
{
    // From a logistic regression on whether the picture gained; docs/auto.md says on which cases.
    private const double Intercept = -13.3, SpectralWeight = 2.33, HandednessWeight = 18.5, UndershootWeight = -1.5, SimpleWeight = 0.7;
    private const double SpectralOffset = 0.01, HandednessOffset = 0.05, MostHandedness = 0.4;

    // Round clipped lights even the true kernel undershoots this much.
    private const double MostUndershoot = -8;

    // Phase alone, with next to no spectral gain, is chance.
    private const double HandednessPerGain = 5;
    private const double DisputedWeight = -3;

    private const float EdgePrice = 0.001f;
    private const double LeastUndershoot = 2e-6;

    /// <summary>Whether another attempt arrived at a different kernel that is credible too.</summary>
    public bool IsDisputed { get; init; }

    /// <summary>From 0 to 1.</summary>
    public double Value => 1 / (1 + Math.Exp(-(Intercept
        + SpectralWeight * Math.Log(Math.Max(0, Spectral) + SpectralOffset)
        + HandednessWeight * Math.Clamp(Handedness / (Math.Max(0, Spectral) + HandednessOffset), 0, Math.Clamp(HandednessPerGain * Spectral, 0, MostHandedness))
        + UndershootWeight * Math.Min(Undershoot, MostUndershoot)
        + (IsSimple ? SimpleWeight : 0)
        + (IsDisputed ? DisputedWeight : 0))));

    public static Confidence In(Plane kernel, View view, Judge judge, Work work)
    {
        using var mirror = kernel.Clone();
        mirror.Values.Reverse();
        var ((spectral, handedness), undershoot) = work.Both(
            () => (judge.Spectral.Fit(kernel).Gain, judge.Phase(kernel) - judge.Phase(mirror)),
            () => MeasureUndershoot(kernel, view));
        return new Confidence(spectral, handedness, undershoot, KernelShapes.Classify(kernel) != KernelKind.Shake);
    }

    private static double MeasureUndershoot(Plane kernel, View view)
    {
        using var transfer = view.Fft.Transfer(kernel);

        // The first drawing only learns what lies beyond the frame.
        using var sketch = new Sketch(view);
        sketch.Draw(transfer, EdgePrice);
        sketch.Draw(transfer, EdgePrice);
        sketch.Edges.Clamp(float.MinValue, 0);
        sketch.Edges.Multiply(view.Weights);
        return Math.Log(sketch.Edges.Dot(sketch.Edges) / view.Area + LeastUndershoot);
    }
}
