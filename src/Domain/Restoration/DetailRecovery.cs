using System.Numerics;
using Deblur.Pixels;

namespace Deblur.Restoration;

/// <summary>
/// Brings back the texture that total variation flattens. It adds what the estimate fails to explain, deconvolved with little
/// regularisation, and removes the noise that comes with it, whose spectrum is known, with the estimate as the pilot: the empirical
/// Wiener step of Neelamani, Choi and Baraniuk 2004, with a sliding DCT for their wavelets.
/// </summary>
internal sealed class DetailRecovery : IDisposable
{
    private const float RidgePerVariance = 60f;
    private const float FlatRidge = 1f;
    private const float ShakeLoudness = 1f, SimpleLoudness = 2.5f;
    private const int LoudnessReach = 6;
    private const int LeakReach = 4;

    private readonly TileBlur _blur;
    private readonly Spectrum _inverse;
    private readonly Plane _coefficientVariances;
    private readonly float _variance;

    public DetailRecovery(TileBlur blur)
    {
        _blur = blur;
        using var gain = blur.Transfer.Power();
        var ridge = RidgePerVariance * blur.Noise * blur.Noise;
        Span<Vector<float>> gains = gain.Vectors, laplacian = blur.Laplacian.Vectors;
        for (var i = 0; i < gains.Length; i++)
        {
            gains[i] = Vector<float>.One / (gains[i] + ridge * (laplacian[i] + new Vector<float>(FlatRidge)));
        }

        Resolved = blur.Transfer.Power();
        Resolved.Multiply(gain);
        _inverse = blur.Transfer.Clone();
        _inverse.Multiply(gain);
        using Plane noise = _inverse.Power(), autocorrelation = blur.Fft.NewPlane();
        noise.Scale(blur.Noise * blur.Noise);
        blur.Fft.InverseOfResponse(noise, autocorrelation);
        (_coefficientVariances, _variance) = (SlidingDct.Variances(autocorrelation), autocorrelation[0, 0]);
    }

    /// <summary>That of the noise after deconvolution.</summary>
    public float Deviation => MathF.Sqrt(_variance);

    /// <summary>From 0 to 1: how far the seen values, and not the prior, decide each frequency.</summary>
    public Plane Resolved { get; }

    /// <summary>A tile's brightness with its texture, as stored.</summary>
    /// <param name="estimate">In the light of the blur; destroyed.</param>
    /// <param name="observed">The tile.</param>
    /// <param name="variances">Each seen value's, as a multiple of the noise's.</param>
    public Plane Refine(Plane estimate, TileObservation observed, Plane variances)
    {
        using Plane misfit = Misfit(estimate, observed), noisy = Deconvolved(misfit), localScale = variances.BoxMean(LeakReach);
        Quieten(noisy, localScale);
        noisy.AddScaled(estimate, 1);
        if (_blur.Light == Light.Linear)
        {
            MagnifyInShadows(localScale, estimate);
        }

        _blur.ToStored(noisy);
        _blur.ToStored(estimate);
        var sharp = estimate.Like();
        SlidingDct.Denoise(noisy, estimate, _coefficientVariances, localScale, sharp);
        return sharp;
    }

    /// <summary>y − k∗x, where y is known.</summary>
    public Plane Misfit(Plane estimate, TileObservation observed)
    {
        var result = estimate.Clone();
        _blur.Apply(result);
        Span<Vector<float>> residual = result.Vectors, seen = observed.Values[0].Vectors;
        Span<Vector<float>> known = observed.Known.Vectors, unclipped = observed.Unclipped.Vectors;
        for (var i = 0; i < residual.Length; i++)
        {
            residual[i] = known[i] * unclipped[i] * (seen[i] - residual[i]);
        }

        return result;
    }

    /// <summary>By a Wiener filter.</summary>
    public Plane Deconvolved(Plane misfit)
    {
        using var spectrum = _blur.Fft.Forward(misfit);
        spectrum.SetConjugateProduct(_inverse, spectrum);
        var result = misfit.Like();
        _blur.Fft.Inverse(spectrum, result);
        return result;
    }

    public void Dispose() => Array.ForEach<IDisposable>([_inverse, _coefficientVariances, Resolved], part => part.Dispose());

    // Lost texture is about as loud as the noise that hid it. What is much louder is ringing from a place where the kernel is wrong.
    private void Quieten(Plane detail, Plane localScale)
    {
        using var squares = detail.Clone();
        squares.Multiply(detail);
        using var loudness = squares.BoxMean(LoudnessReach);
        Span<Vector<float>> value = detail.Vectors, heard = loudness.Vectors, scale = localScale.Vectors;
        var most = (_blur.IsSimple ? SimpleLoudness : ShakeLoudness) * _variance;
        for (var i = 0; i < value.Length; i++)
        {
            var allowed = Vector.Abs(most * scale[i]) + new Vector<float>(1e-20f);
            value[i] *= allowed / Vector.MaxNative(allowed, heard[i]);
        }
    }

    private static void MagnifyInShadows(Plane variances, Plane linear)
    {
        using var local = linear.BoxMean(SlidingDct.Side / 2);
        Span<Vector<float>> variance = variances.Vectors, brightness = local.Vectors;
        for (var i = 0; i < variance.Length; i++)
        {
            var slope = Srgb.Slope(brightness[i]);
            variance[i] *= slope * slope;
        }
    }
}
