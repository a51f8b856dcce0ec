using System.Numerics;
using Deblur.Survey;

namespace Deblur.Evidence;

/// <summary>
/// Scores a kernel by how much sparser a view's fine detail becomes when the kernel's Fourier phase is undone. That is an all-pass filter,
/// so every kernel leaves the same energy and the score has no bias towards "no blur". It tells a kernel from its 180° rotation, which the
/// power spectrum cannot.
/// </summary>
internal sealed class PhaseEvidence : IDisposable
{
    // The gradients are band-passed by √L·exp(−NoiseRollOff·L), where L is the Laplacian's frequency response (0 to 8). A larger value
    // suppresses more of the noisy high frequencies.
    private const float NoiseRollOff = 0.4f;

    // Added to |K|² in the phase factor K / |K|, to keep it finite at the kernel's zeros.
    private const float LeastPower = 1e-4f;

    // The knee of the sparsity measure, as a fraction of the mean energy. Local energy costs linearly below it, and logarithmically above.
    private const float QuietShare = 0.1f;

    private readonly EstimationView _view;
    private readonly Spectrum _horizontal, _vertical;
    private readonly double _noBlur;

    public PhaseEvidence(EstimationView view)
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

    /// <summary>The fall in the sparsity cost when the phase of this transfer function is undone. Higher is better.</summary>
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

    // The spectra of the gradients without the view's taper. Most of a grid's cell lies in the taper, which the phase filter would smear,
    // so for a cell Scatter applies the taper after filtering.
    private static (Spectrum, Spectrum) Unfaded(EstimationView view)
    {
        using Plane dx = view.Fft.NewPlane(), dy = view.Fft.NewPlane();
        Differences.Gradient(view.Blurred, dx, dy);
        return (view.Fft.Forward(dx), view.Fft.Forward(dy));
    }

    // The sparsity cost: the mean of log(1 + local energy / (QuietShare · mean energy)). It is low when the energy is concentrated in few
    // places. Overwrites both spectra.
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
