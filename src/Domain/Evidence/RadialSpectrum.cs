using Deblur.Kernels;
using Deblur.Survey;

namespace Deblur.Evidence;

/// <summary>
/// Estimates isotropic softness, as the σ of a Gaussian, from the radially averaged power spectrum. A sharp photograph's gradients have a
/// nearly flat power-law spectrum, and a Gaussian blur multiplies it by exp(−4π²σ²f²) until it sinks into the noise.
/// </summary>
internal static class RadialSpectrum
{
    // The number of radial frequency bins.
    private const int Rings = 64;

    // The upper edge of the last bin, in cycles per pixel.
    private const double HighestFrequency = 0.45;

    // The number of lowest-frequency bins that are left out of the fit.
    private const int FirstRing = 2;

    // The expected exponent of the power law: the slope of log gradient power against log frequency.
    private const double UsualSlope = -0.1;

    // Ridge penalty on the fitted exponent's departure from UsualSlope.
    private const double SlopeStiffness = 0.3;

    // The range of σ that is searched, in pixels.
    private const double LeastSigma = 0.3, MostSigma = 16;

    // The ratio between successive values of σ in the search.
    private const double SigmaStep = 1.025;

    // The σ of a sharp photograph's own edges, in pixels, which is not counted as blur.
    private const double OwnSoftness = 0.3;

    // A part of the picture is measured only if its mean gradient power exceeds this multiple of the noise's.
    private const double LeastSignal = 6;

    // Multiplies the smallest σ among the parts, since the minimum of many noisy estimates is too low.
    private const double PartMargin = 1.28;

    /// <summary>The Gaussian kernel that takes a sharp photograph to this total σ, in pixels.</summary>
    public static Plane Gaussian(double softness) =>
        KernelShapes.Gaussian(Math.Sqrt(Math.Max(0, softness * softness - OwnSoftness * OwnSoftness)));

    /// <summary>
    /// An upper bound on the σ of a blur that covers the whole picture, from its sharpest part. Softness beyond that is taken for an
    /// intentionally defocused background. Null if no part can be measured. Disposes of the parts.
    /// </summary>
    public static double? SharedSoftness(IEnumerable<EstimationView> parts) => PartMargin * parts.Min(part =>
    {
        using (part)
        {
            // Each of the two gradients has twice the noise's variance, and a fit that ends at its bound has failed.
            var sigma = part.Power.Mean() > LeastSignal * 4 * part.Noise * part.Noise ? Softness(part) : LeastSigma;
            return sigma > LeastSigma ? sigma : (double?)null;
        }
    });

    /// <summary>The σ of the Gaussian that explains the view's spectrum best, the scene's own softness included.</summary>
    public static double Softness(EstimationView view)
    {
        var rings = Profile(view);
        var noise = rings.Min(ring => ring.Power / ring.Laplacian);
        var best = (Cost: double.MaxValue, Sigma: LeastSigma);
        for (var sigma = LeastSigma; sigma < MostSigma; sigma *= SigmaStep)
        {
            if (Misfit(rings, sigma, noise) is var cost && cost < best.Cost)
            {
                best = (cost, sigma);
            }
        }

        return best.Sigma;
    }

    // The residual of a weighted straight-line fit to log power against log frequency, after the noise is subtracted and a Gaussian of this
    // σ is divided out. Rings count for less the more of their power is noise.
    private static double Misfit(Ring[] rings, double sigma, double noise)
    {
        double n = 0, sx = 0, sy = 0, sxx = 0, sxy = 0, syy = 0;
        foreach (var ring in rings)
        {
            var signal = ring.Power - noise * ring.Laplacian;
            if (signal > 0.1 * ring.Power)
            {
                var (weight, x) = (Math.Pow(signal / ring.Power, 6), Math.Log(ring.Frequency));
                var y = Math.Log(signal) + Math.Pow(2 * Math.PI * sigma * ring.Frequency, 2) - UsualSlope * x;
                (n, sx, sy) = (n + weight, sx + weight * x, sy + weight * y);
                (sxx, sxy, syy) = (sxx + weight * x * x, sxy + weight * x * y, syy + weight * y * y);
            }
        }

        var covariance = sxy - sx * sy / n;
        return syy - sy * sy / n - covariance * covariance / (sxx - sx * sx / n + SlopeStiffness);
    }

    private static Ring[] Profile(EstimationView view)
    {
        using Plane squares = view.Fft.ResponseSum(frequency => frequency * frequency), multiplicity = view.Fft.Multiplicity();
        var sums = new (double Count, double Frequency, double Power, double Laplacian)[Rings];
        Span<float> square = squares.Values, counts = multiplicity.Values, power = view.Power.Values, laplacian = view.Laplacian.Values;
        for (var i = 0; i < square.Length; i++)
        {
            var frequency = MathF.Sqrt(square[i]);
            if ((int)(frequency * (Rings / HighestFrequency)) is var ring && ring < Rings)
            {
                ref var sum = ref sums[ring];
                var n = counts[i];
                sum = (sum.Count + n, sum.Frequency + n * frequency, sum.Power + n * power[i], sum.Laplacian + n * laplacian[i]);
            }
        }

        return [.. sums.Skip(FirstRing).Where(sum => sum.Count > 0).Select(sum =>
            new Ring(sum.Frequency / sum.Count, sum.Power / sum.Count, sum.Laplacian / sum.Count))];
    }

    private readonly record struct Ring(double Frequency, double Power, double Laplacian);
}
