using Deblur.Kernels;

namespace Deblur.Evidence;

/// <summary>A kernel that may be the answer, which it owns, judged and classified once.</summary>
/// <param name="kernel">The weights.</param>
/// <param name="scorer">That of the view in which the finalists are compared.</param>
/// <param name="allowance">The share by which its spectral gain is raised for being a fitted shape.</param>
internal sealed class ScoredKernel(Plane kernel, KernelScorer scorer, double allowance = 0) : IDisposable
{
    private const double HandednessOffset = 0.05;

    private double? _handedness;
    private KernelKind? _kind;

    public Plane Kernel { get; } = kernel;

    public Merit Merit { get; } = scorer.Score(kernel);

    /// <summary>How much better its phase fits than its mirror image's, for each unit of its spectral gain; 0 if it is symmetric.</summary>
    public double Handedness => _handedness ??= (Merit.Phase - MirroredPhase()) / (Math.Max(0, Merit.Spectral) + HandednessOffset);

    public KernelKind Kind => _kind ??= KernelShapes.Classify(Kernel);

    /// <summary>Its weights for each pixel of its extent.</summary>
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
