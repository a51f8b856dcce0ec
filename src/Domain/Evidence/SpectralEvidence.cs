using System.Numerics;
using Deblur.Survey;

namespace Deblur.Evidence;

/// <summary>
/// How much likelier a view's power spectrum S is under a kernel than under no blur. The model is P = E·(|K|² + s·L), with noise s and
/// a free envelope E, which is smooth but for a factor in each direction. It rewards a kernel whose zeros are the picture's, and is
/// blind to phase.
/// </summary>
internal sealed class SpectralEvidence : IDisposable
{
    // The band, as responses of the Laplacian. Under it the scene's own patterns rule, and over it noise and compression.
    private const float BandFrom = 0.1f, BandTo = 3f;

    // Whittle's likelihood (1953), log P + S/P, is ruled by peaks, which a fence or a brick wall makes and a blur never does. So S/P
    // gets the heavy tail of a Student distribution.
    private const float Tail = 2f;

    private const float MostExcess = 20f;
    private const float LeastEnvelope = 1e-3f;
    private const float LeastTransfer = 1e-5f;

    private static readonly float[] NoiseLevels = [3e-4f, 4e-3f, 5e-2f];

    private readonly ScaledWindow _view;
    private readonly Plane _band;
    private readonly double _noBlur;

    public SpectralEvidence(ScaledWindow view)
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

        // With no blur, the envelope takes up any level of noise.
        using var allPass = Plane.Filled(_band.Width, _band.Height, 1);
        _noBlur = Cost(allPass, 0);
    }

    /// <summary>The gain at the noise that suits the kernel best, and that noise.</summary>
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
