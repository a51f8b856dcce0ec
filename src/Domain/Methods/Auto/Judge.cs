using Deblur.Kernels;

namespace Deblur.Methods.Auto;

/// <summary>How much better a kernel explains a view than no blur does, in two ways that fail on different pictures.</summary>
/// <param name="Spectral">By the zeros of the spectrum, which suits texture but cannot tell a kernel from its mirror image.</param>
/// <param name="Sparse">By how few edges the sharp picture needs, which sees phase but favours no blur on texture.</param>
internal readonly record struct Merit(double Spectral, double Sparse)
{
    private const double SparseWeight = 2;

    public double Total => Spectral + SparseWeight * Sparse;
}

/// <summary>Scores kernels on one view, from any thread.</summary>
internal sealed class Judge : IDisposable
{
    private const float EdgePrice = 0.0005f;
    private const float PenaltyGrowth = 2.5f;

    private readonly View _view;
    private readonly SpectralEvidence _evidence;
    private readonly (double Spectral, double Sparse) _noBlur;

    public Judge(View view)
    {
        _view = view;
        _evidence = new SpectralEvidence(view, SpectralEvidence.NarrowBand);
        using var point = KernelCleanup.Point(1, 1);
        _noBlur = Costs(point);
    }

    public Merit Score(Plane kernel)
    {
        var (spectral, sparse) = Costs(kernel);
        return new Merit(_noBlur.Spectral - spectral, _noBlur.Sparse - sparse);
    }

    public void Dispose() => _evidence.Dispose();

    private (double Spectral, double Sparse) Costs(Plane kernel)
    {
        using var transfer = _view.Fft.Transfer(kernel);
        using var sketch = new Sketch(_view);
        sketch.Draw(transfer, EdgePrice, PenaltyGrowth);
        return (_evidence.Fit(transfer).Cost, Math.Log(sketch.Cost(EdgePrice) + double.Epsilon));
    }
}
