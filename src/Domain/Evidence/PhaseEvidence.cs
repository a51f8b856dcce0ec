using System.Numerics;
using Deblur.Survey;

namespace Deblur.Evidence;

/// <summary>
/// How well a kernel's phase gathers a view's fine detail into few places. Only the phase is undone, so every kernel leaves the same
/// energy, and no blur has no advantage. This tells a kernel from its mirror image, which the spectrum cannot.
/// </summary>
internal sealed class PhaseEvidence : IDisposable
{
    private const float NoiseRollOff = 0.4f;
    private const float LeastPower = 1e-4f;
    private const float QuietShare = 0.1f;

    private readonly ScaledWindow _view;
    private readonly Spectrum _horizontal, _vertical;
    private readonly double _noBlur;

    public PhaseEvidence(ScaledWindow view)
    {
        _view = view;
        (_horizontal, _vertical) = _view.IsCell ? Unfaded(view) : (view.Gradients.Horizontal.Clone(), view.Gradients.Vertical.Clone());
        using var bandPass = view.Laplacian.Clone();
        foreach (ref var value in bandPass.Vectors)
        {
            value = Vector.SquareRoot(value) * Vector.Exp(-NoiseRollOff * value);
        }

        _horizontal.Multiply(bandPass);
        _vertical.Multiply(bandPass);
        using Spectrum horizontal = _horizontal.Clone(), vertical = _vertical.Clone();
        _noBlur = Scatter(horizontal, vertical);
    }

    /// <summary>How much less scattered the detail is with the kernel's phase undone.</summary>
    public double Gain(Spectrum transfer)
    {
        using var scale = transfer.Power();
        foreach (ref var value in scale.Vectors)
        {
            value = Vector<float>.One / Vector.SquareRoot(value + new Vector<float>(LeastPower));
        }

        using Spectrum horizontal = transfer.Clone(), vertical = _view.Fft.NewSpectrum();
        horizontal.Multiply(scale);
        vertical.SetConjugateProduct(horizontal, _vertical);
        horizontal.SetConjugateProduct(horizontal, _horizontal);
        return _noBlur - Scatter(horizontal, vertical);
    }

    public void Dispose()
    {
        _horizontal.Dispose();
        _vertical.Dispose();
    }

    // A cell is mostly fade, which a kernel's phase would smear. So it is faded afterwards.
    private static (Spectrum, Spectrum) Unfaded(ScaledWindow view)
    {
        using Plane dx = view.Fft.NewPlane(), dy = view.Fft.NewPlane();
        Differences.Gradient(view.Blurred, dx, dy);
        return (view.Fft.Forward(dx), view.Fft.Forward(dy));
    }

    // The mean logarithm of the local energy, against the mean energy. Destroys the spectra.
    private double Scatter(Spectrum horizontal, Spectrum vertical)
    {
        using Plane energy = _view.Fft.NewPlane(), other = _view.Fft.NewPlane();
        _view.Fft.Inverse(horizontal, energy);
        _view.Fft.Inverse(vertical, other);
        energy.SetSumOfSquares(energy, other);
        if (_view.IsCell)
        {
            energy.Multiply(_view.Weights);
            energy.Multiply(_view.Weights);
        }

        using var local = energy.BoxMean(1);
        var scale = _view.Area / (QuietShare * (float)energy.Sum() + 1e-20f);
        foreach (ref var value in local.Vectors)
        {
            value = Vector.Log(Vector<float>.One + scale * Vector.Abs(value));
        }

        return local.Sum() / (1 + _view.Weights.Sum());
    }
}
