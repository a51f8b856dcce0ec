using System.Numerics;

namespace Deblur.Methods.Auto;

/// <summary>
/// How unlikely a view's power spectrum S is under a kernel. The model is P = E·(|K|² + s·L), with noise s and a smooth free envelope E,
/// and the cost is the mean of log P + S/P (Whittle). It rewards a kernel whose zeros are the picture's, and is blind to phase.
/// </summary>
internal sealed class SpectralEvidence : IDisposable
{
    /// <summary>The Laplacian's response at 0.2 cycles a pixel. Above it, JPEG's noise misleads a comparison of unlike kernels.</summary>
    public const float NarrowBand = 1.4f;

    /// <summary>The same at 0.4 cycles a pixel.</summary>
    public const float WideBand = 3.6f;

    private const float EnvelopeLag = 3f;
    private const float LeastEnvelope = 1e-3f;
    private const float LeastTransfer = 1e-5f;

    private static readonly float[] NoiseLevels = [3e-4f, 3e-3f, 3e-2f, 0.3f];

    private readonly View _view;
    private readonly Plane _band, _lagWindow;

    public SpectralEvidence(View view, float band)
    {
        _view = view;
        _band = view.Fft.Multiplicity();
        Span<Vector<float>> weights = _band.Vectors, laplacian = view.Laplacian.Vectors;
        for (var i = 0; i < weights.Length; i++)
        {
            weights[i] &= Vector.LessThan<float>(laplacian[i], new Vector<float>(band)) & Vector.GreaterThan<float>(laplacian[i], Vector<float>.Zero);
        }

        _band.Scale(1 / (float)_band.Sum());
        var reach = Math.Min((int)(3 * EnvelopeLag), Math.Min(view.Fft.Width, view.Fft.Height) / 2 - 1);
        _lagWindow = Plane.From(2 * reach + 1, 2 * reach + 1, (x, y) =>
            MathF.Exp(-((x - reach) * (x - reach) + (y - reach) * (y - reach)) / (2 * EnvelopeLag * EnvelopeLag)));
    }

    /// <summary>The cost at the noise that suits the kernel best, and that noise.</summary>
    public (double Cost, float Noise) Fit(Spectrum transfer)
    {
        using var power = transfer.Power();
        return NoiseLevels.Select(noise => (Cost: Cost(power, noise), Noise: noise)).MinBy(fit => fit.Cost);
    }

    public double Cost(Plane transferPower, float noise)
    {
        using Plane shape = transferPower.Clone(), terms = shape.Like();
        Span<Vector<float>> model = shape.Vectors, envelope = terms.Vectors, seen = _view.Power.Vectors, laplacian = _view.Laplacian.Vectors;
        for (var i = 0; i < model.Length; i++)
        {
            model[i] += noise * laplacian[i] + new Vector<float>(LeastTransfer);
            envelope[i] = seen[i] / model[i];
        }

        var least = new Vector<float>(LeastEnvelope * (float)terms.Dot(_band));
        Smooth(terms);
        for (var i = 0; i < model.Length; i++)
        {
            var expected = Vector.MaxNative(envelope[i], least) * model[i];
            envelope[i] = Vector.Log(expected) + seen[i] / expected;
        }

        return terms.Dot(_band);
    }

    public void Dispose()
    {
        _band.Dispose();
        _lagWindow.Dispose();
    }

    private void Smooth(Plane response)
    {
        using Plane correlation = _view.Fft.NewPlane(), lags = _lagWindow.Like();
        _view.Fft.InverseOfResponse(response, correlation);
        lags.TakeFromOrigin(correlation);
        lags.Multiply(_lagWindow);
        using var smooth = _view.Fft.Transfer(lags);
        smooth.Re.Values.CopyTo(response.Values);
    }
}
