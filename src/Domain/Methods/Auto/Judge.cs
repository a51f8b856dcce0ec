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
internal sealed class Judge(View view) : IDisposable
{
    // A larger kernel mostly smears noise and JPEG's blocks, so its phase was better judged at a coarser scale.
    private const double PhaseReach = 15;

    private readonly PhaseEvidence _phase = new(view);

    public SpectralEvidence Spectral { get; } = new(view);

    public Merit Score(Plane kernel) => new(Spectral.Fit(kernel).Gain, Phase(kernel), kernel.Length - kernel.Values.Count(0));

    public double Phase(Plane kernel)
    {
        using var transfer = view.Fft.Transfer(kernel);
        return _phase.Gain(transfer) * Math.Min(1, PhaseReach / kernel.Extent());
    }

    public void Dispose()
    {
        _phase.Dispose();
        Spectral.Dispose();
    }
}
