using System.Numerics;
using Deblur.Pixels;

namespace Deblur.Restoration;

/// <summary>
/// Brings back the texture that total variation flattens. Each round adds what the estimate fails to explain, deconvolved with little
/// regularisation, and removes the noise that comes with it, whose spectrum is known, with the estimate as the pilot.
/// </summary>
internal sealed class DetailRecovery : IDisposable
{
    private const int Rounds = 1;
    private const float RidgePerVariance = 60f;
    private const float RidgeFloor = 0.5f;
    private const float Shrinkage = 1f;
    private const int LeakReach = 8;
    private const float LeakPower = 1f;

    private readonly TileBlur _blur;
    private readonly Spectrum _inverse;
    private readonly Plane _variances;

    public DetailRecovery(TileBlur blur)
    {
        _blur = blur;
        using var gain = blur.Power.Like();
        var ridge = RidgePerVariance * blur.Noise * blur.Noise;
        Span<Vector<float>> gains = gain.Vectors, power = blur.Power.Vectors, laplacian = blur.Laplacian.Vectors;
        for (var i = 0; i < gains.Length; i++)
        {
            gains[i] = Vector<float>.One / (power[i] + ridge * (laplacian[i] + new Vector<float>(RidgeFloor)));
        }

        _inverse = blur.Transfer.Clone();
        _inverse.Multiply(gain);
        using var noise = _inverse.Clone();
        noise.SetConjugateProduct(noise, noise);
        using var autocorrelation = blur.Fft.NewPlane();
        blur.Fft.Inverse(noise, autocorrelation);
        _variances = SlidingDct.Variances(autocorrelation);
        _variances.Scale(Shrinkage * blur.Noise * blur.Noise);
    }

    /// <summary>Improves a tile's brightness, which comes in the light of the blur and is left as stored.</summary>
    public void Refine(Plane sharp, TileObservation observed, Work work)
    {
        using Plane noisy = sharp.Like(), pilot = sharp.Like(), localScale = LocalScale(sharp, observed);
        using var spectrum = _blur.Fft.NewSpectrum();
        for (var round = 0; round < Rounds; round++)
        {
            work.ThrowIfCancelled();
            AddUnexplained(sharp, observed, spectrum, noisy);
            sharp.Values.CopyTo(pilot.Values);
            if (_blur.Light == Light.Linear)
            {
                Srgb.ToStored(noisy);
                Srgb.ToStored(pilot);
            }

            SlidingDct.Denoise(noisy, pilot, _variances, localScale, sharp);
            if (_blur.Light == Light.Linear && round + 1 < Rounds)
            {
                Srgb.ToLinear(sharp);
            }
        }
    }

    public void Dispose()
    {
        _inverse.Dispose();
        _variances.Dispose();
    }

    private void AddUnexplained(Plane sharp, TileObservation observed, Spectrum spectrum, Plane target)
    {
        var fft = _blur.Fft;
        fft.Forward(sharp, spectrum);
        spectrum.SetProduct(_blur.Transfer, spectrum);
        fft.Inverse(spectrum, target);
        Span<Vector<float>> residual = target.Vectors, seen = observed.Values[0].Vectors;
        Span<Vector<float>> weights = observed.Known.Vectors, unclipped = observed.Unclipped.Vectors;
        for (var i = 0; i < residual.Length; i++)
        {
            var trust = weights[i] * unclipped[i];
            residual[i] = trust * (seen[i] - residual[i]);
        }

        fft.Forward(target, spectrum);
        spectrum.SetConjugateProduct(_inverse, spectrum);
        fft.Inverse(spectrum, target);
        target.AddScaled(sharp, 1);
    }

    // In linear light the noise of bright parts is the stronger, and deconvolution spreads it into the shadows beside them.
    private Plane LocalScale(Plane sharp, TileObservation observed)
    {
        if (_blur.Light != Light.Linear)
        {
            return Plane.Filled(_blur.Fft.Width, _blur.Fft.Height, 1);
        }

        using Plane around = observed.Values[0].BoxMean(LeakReach), here = sharp.BoxMean(SlidingDct.Side / 2);
        var scale = here.Like();
        Span<Vector<float>> scales = scale.Vectors, arounds = around.Vectors, heres = here.Vectors;
        for (var i = 0; i < scales.Length; i++)
        {
            var ratio = Srgb.Slope(heres[i]) / Srgb.Slope(arounds[i]);
            scales[i] = Vector.Exp(2 * LeakPower * Vector.Log(ratio));
        }

        return scale;
    }
}
