using Deblur.Kernels;

namespace Deblur.Methods.Auto;

/// <summary>How much better a kernel explains a view than no blur does.</summary>
/// <param name="Spectral">By <see cref="SpectralEvidence"/>.</param>
/// <param name="Phase">By <see cref="PhaseEvidence"/>.</param>
/// <param name="Weights">How many weights it spends on that, with which it could have fitted the scene instead.</param>
internal readonly record struct Merit(double Spectral, double Phase, int Weights)
{
    private const double PhaseWorth = 0.35;
    private const double WeightsCost = 0.018;
    private const double FreeWeights = 20;

    public double Total => Spectral + PhaseWorth * Phase - WeightsCost * Math.Log(1 + Weights / FreeWeights);
}

/// <summary>Scores kernels on one view, from any thread.</summary>
internal sealed class Judge : IDisposable
{
    // A larger kernel mostly smears noise and JPEG's blocks, so its phase was better judged at a coarser scale.
    private const double PhaseReach = 15;

    private readonly View _view;
    private readonly Work _work;
    private readonly PhaseEvidence _phase;

    public Judge(View view, Work work)
    {
        (_view, _work) = (view, work);
        (Spectral, _phase) = work.Both(() => new SpectralEvidence(view), () => new PhaseEvidence(view));
    }

    public SpectralEvidence Spectral { get; }

    public Merit Score(Plane kernel)
    {
        var (spectral, phase) = _work.Both(() => Spectral.Fit(kernel).Gain, () => Phase(kernel));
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
