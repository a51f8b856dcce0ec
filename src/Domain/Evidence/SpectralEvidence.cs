using System.Numerics;
using Deblur.Survey;

namespace Deblur.Evidence;

/// <summary>
/// Scores a kernel by the log-likelihood of a view's gradient power spectrum S, relative to no blur, in nats per frequency. The model is
/// P = E·(|K|² + s·L), where K is the kernel's transfer function, L the Laplacian's frequency response and s the noise-to-signal ratio. The
/// scene's spectrum E is fitted as a smooth envelope times a factor for each direction. The score rewards a kernel whose spectral zeros
/// match the picture's, and ignores phase.
/// </summary>
internal sealed class SpectralEvidence : IDisposable
{
    // The value of L at which a frequency has half weight: about 0.05 cycles per pixel. Lower frequencies fade out, since the scene's own
    // structure dominates them.
    private const float BandFrom = 0.1f;

    // The value of L from which frequencies are ignored: a third of a cycle per pixel along an axis. Noise and compression dominate there.
    private const float BandTo = 3f;

    // Tail parameter of the likelihood; smaller is heavier. Whittle's (1953) cost, log P + S/P, is dominated by spectral peaks, which a
    // fence or a brick wall makes and a blur never does. So S/P is given a heavy Student tail. Cost writes out the power Tail + 1 as a
    // cube, so the two must change together.
    private const float Tail = 2f;

    // The value at which S/P saturates when the directional factors are fitted, so that a few peaks cannot dominate a direction.
    private const float MostExcess = 20f;

    // Lower limit on the smoothed envelope, as a fraction of its mean over the band.
    private const float LeastEnvelope = 1e-3f;

    // Added to |K|² + s·L, to keep the model positive at the kernel's zeros.
    private const float LeastTransfer = 1e-5f;

    // The noise-to-signal ratios s that Fit tries.
    private static readonly float[] NoiseLevels = [3e-4f, 4e-3f, 5e-2f];

    private readonly EstimationView _view;
    private readonly Plane _band;
    private readonly double _noBlur;

    public SpectralEvidence(EstimationView view)
    {
        _view = view;
        _band = view.Fft.Multiplicity();
        Span<Vector<float>> weights = _band.Vectors, laplacian = view.Laplacian.Vectors;
        for (var i = 0; i < weights.Length; i++)
        {
            weights[i] *= laplacian[i] / (laplacian[i] + new Vector<float>(BandFrom));
            weights[i] &= Vector.LessThan<float>(laplacian[i], new Vector<float>(BandTo));
        }

        _band.Scale(1 / (float)_band.Sum());

        // The baseline needs no noise term: with K = 1, the smooth envelope absorbs any level of noise.
        using var allPass = Plane.Filled(_band.Width, _band.Height, 1);
        _noBlur = Cost(allPass, 0);
    }

    /// <summary>The kernel's best score over the noise-to-signal ratios that are tried, and the ratio that gave it.</summary>
    public (double Gain, float Noise) Fit(Plane kernel)
    {
        using var transfer = _view.Fft.Transfer(kernel);
        using var power = transfer.Power();
        return NoiseLevels.Select(noise => (Gain: _noBlur - Cost(power, noise), Noise: noise)).MaxBy(fit => fit.Gain);
    }

    public double Gain(Plane kernel, float noise)
    {
        using var transfer = _view.Fft.Transfer(kernel);
        using var power = transfer.Power();
        return _noBlur - Cost(power, noise);
    }

    public void Dispose() => _band.Dispose();

    private double Cost(Plane transferPower, float noise)
    {
        using Plane shape = transferPower.Clone(), terms = shape.Like();
        Span<Vector<float>> model = shape.Vectors, envelope = terms.Vectors;
        Span<Vector<float>> seen = _view.Power.Vectors, laplacian = _view.Laplacian.Vectors;
        for (var i = 0; i < model.Length; i++)
        {
            model[i] += noise * laplacian[i] + new Vector<float>(LeastTransfer);
            envelope[i] = seen[i] / model[i];
        }

        var least = new Vector<float>(LeastEnvelope * (float)terms.Dot(_band));
        Envelope.Smooth(terms, _view.Fft);
        for (var i = 0; i < model.Length; i++)
        {
            model[i] *= Vector.MaxNative(envelope[i], least);
            envelope[i] = seen[i] / (model[i] + seen[i] / MostExcess);
        }

        _view.Directions.Average(terms, _band);
        for (var i = 0; i < model.Length; i++)
        {
            // log P + (Tail + 1)·log(1 + S / (Tail·P)), in one logarithm.
            var expected = envelope[i] * model[i];
            var excess = Vector<float>.One + seen[i] / (Tail * expected);
            envelope[i] = Vector.Log(expected * excess * excess * excess);
        }

        return terms.Dot(_band);
    }
}
