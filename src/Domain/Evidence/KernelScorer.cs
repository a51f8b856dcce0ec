using Deblur.Kernels;
using Deblur.Survey;

namespace Deblur.Evidence;

/// <summary>A kernel's scores: how much better it explains a view of the picture than no blur does. Higher is better.</summary>
/// <param name="Spectral">The log-likelihood gain from <see cref="SpectralEvidence"/>, in nats per frequency.</param>
/// <param name="Phase">The gain in sparsity from <see cref="PhaseEvidence"/>.</param>
/// <param name="Weights">The number of non-zero kernel weights. The more there are, the more the kernel can overfit the scene.</param>
internal readonly record struct Merit(double Spectral, double Phase, int Weights)
{
    // Weight of the phase score in the combined score, where the spectral score has a weight of 1.
    private const double PhaseScoreWeight = 0.35;

    // Strength of the complexity penalty: the score lost for each unit of log(1 + Weights / FreeWeights).
    private const double WeightsCost = 0.018;

    // The number of non-zero weights at which the complexity penalty turns from linear to logarithmic growth.
    private const double FreeWeights = 20;

    /// <summary>The spectral and phase scores combined.</summary>
    public double Fit => Spectral + PhaseScoreWeight * Phase;

    /// <summary>The combined score less the complexity penalty.</summary>
    public double Total => Fit - WeightsCost * Math.Log(1 + Weights / FreeWeights);
}

/// <summary>Scores kernels against one view of the picture. It may be called from any thread.</summary>
internal sealed class KernelScorer : IDisposable
{
    // Kernel extent, in pixels, above which the phase score is scaled down in inverse proportion. At this scale a larger kernel's phase
    // mostly smears noise and JPEG blocks; it is judged better at a coarser scale.
    private const double FullPhaseExtent = 15;

    private readonly EstimationView _view;
    private readonly RunContext _run;
    private readonly PhaseEvidence _phase;

    public KernelScorer(EstimationView view, RunContext run)
    {
        (_view, _run) = (view, run);
        (Spectral, _phase) = run.Both(() => new SpectralEvidence(view), () => new PhaseEvidence(view));
    }

    public SpectralEvidence Spectral { get; }

    public Merit Score(Plane kernel)
    {
        var (spectral, phase) = _run.Both(() => Spectral.Fit(kernel).Gain, () => Phase(kernel));
        return new Merit(spectral, phase, kernel.Length - kernel.Values.Count(0));
    }

    public double Phase(Plane kernel)
    {
        using var transfer = _view.Fft.Transfer(kernel);
        return _phase.Gain(transfer) * Math.Min(1, FullPhaseExtent / kernel.Extent());
    }

    public void Dispose()
    {
        _phase.Dispose();
        Spectral.Dispose();
    }
}
