using System.Numerics;
using Deblur.Pixels;

namespace Deblur.Restoration;

/// <summary>
/// Restores the texture that total variation flattens. The estimate's residual is deconvolved with light regularisation and added back.
/// That also adds coloured noise of known spectrum, which is removed by empirical Wiener shrinkage with the estimate as the pilot. This
/// follows Neelamani, Choi and Baraniuk 2004, with a sliding DCT in place of their wavelets.
/// </summary>
internal sealed class DetailRecovery : IDisposable
{
    // The regularisation weight r per unit of noise variance, in the inverse filter conj(K) / (|K|² + r·(L + FlatRidge)). L is the
    // Laplacian's frequency response.
    private const float RidgePerVariance = 60f;

    // The part of the regulariser that is the same at every frequency, on the scale of L (0 to 8).
    private const float FlatRidge = 1f;

    // The local mean square above which recovered detail is attenuated, as a multiple of the deconvolved noise's variance. This limit is
    // for camera shake and varying blurs, whose kernels are never exact.
    private const float ShakeEnergyLimit = 1f;

    // The same limit for a line, a disc or a Gaussian. It is higher because these kernels can be known accurately.
    private const float SimpleEnergyLimit = 2.5f;

    // The radius over which that local mean square is taken, in pixels.
    private const int EnergyRadius = 6;

    // The radius over which the pixels' variances are averaged, in pixels, since deconvolution spreads each pixel's error to its
    // neighbours.
    private const int VarianceRadius = 4;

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

    /// <summary>The standard deviation of the noise after deconvolution.</summary>
    public float Deviation => MathF.Sqrt(_variance);

    /// <summary>
    /// The frequency response of the blur followed by the inverse filter: near 1 where the data determine a frequency, and near 0 where the
    /// prior does.
    /// </summary>
    public Plane Resolved { get; }

    /// <summary>Returns a tile's brightness with its texture restored, in stored (gamma-encoded) values.</summary>
    /// <param name="estimate">The total variation estimate, in linear light or stored values as the blur is. It is overwritten.</param>
    /// <param name="observed">The blurred tile.</param>
    /// <param name="variances">The variance of each observed value, as a multiple of the noise's variance.</param>
    public Plane Refine(Plane estimate, TileObservation observed, Plane variances)
    {
        using Plane misfit = Misfit(estimate, observed), noisy = Deconvolved(misfit), localScale = variances.BoxMean(VarianceRadius);
        LimitEnergy(noisy, localScale);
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

    /// <summary>The residual y − k∗x, weighted down to 0 where y is unknown or clipped.</summary>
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

    /// <summary>Applies the regularised inverse (Wiener) filter to a residual.</summary>
    public Plane Deconvolved(Plane misfit)
    {
        using var spectrum = _blur.Fft.Forward(misfit);
        spectrum.SetConjugateProduct(_inverse, spectrum);
        var result = misfit.Like();
        _blur.Fft.Inverse(spectrum, result);
        return result;
    }

    public void Dispose() => Array.ForEach<IDisposable>([_inverse, _coefficientVariances, Resolved], part => part.Dispose());

    // Texture that total variation removed is about as strong as the noise that hid it. Detail that is much stronger is ringing from a
    // place where the kernel is wrong, so it is attenuated.
    private void LimitEnergy(Plane detail, Plane localScale)
    {
        using var squares = detail.Clone();
        squares.Multiply(detail);
        using var localEnergy = squares.BoxMean(EnergyRadius);
        Span<Vector<float>> value = detail.Vectors, energy = localEnergy.Vectors, scale = localScale.Vectors;
        var most = (_blur.IsSimple ? SimpleEnergyLimit : ShakeEnergyLimit) * _variance;
        for (var i = 0; i < value.Length; i++)
        {
            var allowed = Vector.Abs(most * scale[i]) + new Vector<float>(1e-20f);
            value[i] *= allowed / Vector.MaxNative(allowed, energy[i]);
        }
    }

    // Converts variances from linear light to stored values, by the squared slope of the sRGB curve, which is steepest in the shadows.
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
