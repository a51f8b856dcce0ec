using Deblur.Kernels;
using Deblur.Survey;

namespace Deblur.Evidence;

/// <summary>How much better a kernel explains a view than no blur does.</summary>
/// <param name="Spectral">By <see cref="SpectralEvidence"/>.</param>
/// <param name="Phase">By <see cref="PhaseEvidence"/>.</param>
/// <param name="Weights">How many weights it spends on that, with which it could have fitted the scene instead.</param>
internal readonly record struct Merit(double Spectral, double Phase, int Weights)
{
    private const double PhaseWorth = 0.35;
    private const double WeightsCost = 0.018;
    private const double FreeWeights = 20;

    public double Fit => Spectral + PhaseWorth * Phase;

    public double Total => Fit - WeightsCost * Math.Log(1 + Weights / FreeWeights);
}

/// <summary>Scores kernels on one view, from any thread.</summary>
internal sealed class KernelScorer : IDisposable
{
    // A larger kernel mostly smears noise and JPEG's blocks, so its phase was better judged at a coarser scale.
    private const double PhaseReach = 15;

    private readonly ScaledWindow _view;
    private readonly RunContext _run;
    private readonly PhaseEvidence _phase;

    public KernelScorer(ScaledWindow view, RunContext run)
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
        return _phase.Gain(transfer) * Math.Min(1, PhaseReach / kernel.Extent());
    }

    public void Dispose()
    {
        _phase.Dispose();
        Spectral.Dispose();
    }
}
