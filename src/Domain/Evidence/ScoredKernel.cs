using Deblur.Kernels;

namespace Deblur.Evidence;

/// <summary>A candidate kernel with its scores and its kind, each computed once. It owns the kernel.</summary>
/// <param name="kernel">The weights.</param>
/// <param name="scorer">The scorer of the view in which the final candidates are compared.</param>
/// <param name="allowance">A bonus for a parametric shape when candidates are ranked, as a fraction of its spectral score.</param>
internal sealed class ScoredKernel(Plane kernel, KernelScorer scorer, double allowance = 0) : IDisposable
{
    // Added to the spectral score in the denominator of Handedness, so that a score near zero does not inflate the ratio.
    private const double HandednessOffset = 0.05;

    private double? _handedness;
    private KernelKind? _kind;

    public Plane Kernel { get; } = kernel;

    public Merit Merit { get; } = scorer.Score(kernel);

    /// <summary>
    /// Evidence that the blur is asymmetric: the kernel's phase score less that of its 180° rotation, relative to its spectral score. It is
    /// 0 for a point-symmetric kernel.
    /// </summary>
    public double Handedness => _handedness ??= (Merit.Phase - MirroredPhase()) / (Math.Max(0, Merit.Spectral) + HandednessOffset);

    public KernelKind Kind => _kind ??= KernelShapes.Classify(Kernel);

    /// <summary>The number of non-zero weights divided by the kernel's extent: roughly the width of its path, in pixels.</summary>
    public double Thickness => (double)Merit.Weights / Kernel.Extent();

    public double Allowance => allowance;

    public void Dispose() => Kernel.Dispose();

    private double MirroredPhase()
    {
        using var mirror = Kernel.Clone();
        mirror.Values.Reverse();
        return scorer.Phase(mirror);
    }
}
