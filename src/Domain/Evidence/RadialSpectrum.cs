using Deblur.Kernels;
using Deblur.Survey;

namespace Deblur.Evidence;

/// <summary>
/// Measures general softness. The gradients of a sharp photograph have a spectrum that is nearly flat, a power law at most, and a
/// Gaussian blur bends it down as exp(−4π²σ²f²) until it meets the noise.
/// </summary>
internal static class RadialSpectrum
{
    private const int Rings = 64;
    private const double HighestFrequency = 0.45;
    private const int FirstRing = 2;
    private const double UsualSlope = -0.1;
    private const double SlopeStiffness = 0.3;
    private const double LeastSigma = 0.3, MostSigma = 16, SigmaStep = 1.025;

    // The σ of a sharp photograph's own edges.
    private const double OwnSoftness = 0.3;

    // A part counts if its gradients are this many times the noise's, and its σ may be this much too low by chance.
    private const double LeastSignal = 6;
    private const double PartMargin = 1.28;

    /// <summary>The blur that gives a sharp photograph this softness.</summary>
    public static Plane Gaussian(double softness) =>
        KernelShapes.Gaussian(Math.Sqrt(Math.Max(0, softness * softness - OwnSoftness * OwnSoftness)));

    /// <summary>
    /// The most softness that all of a picture can share; more than that is a background out of focus, and is meant. Null where noise
    /// hides the detail of every part.
    /// </summary>
    public static double? SharedSoftness(IEnumerable<ScaledWindow> parts) => PartMargin * parts.Min(part =>
    {
        using (part)
        {
            // Each of the two gradients has twice the noise's variance, and a fit that ends at its bound has failed.
            var sigma = part.Power.Mean() > LeastSignal * 4 * part.Noise * part.Noise ? Softness(part) : LeastSigma;
            return sigma > LeastSigma ? sigma : (double?)null;
        }
    });

    /// <summary>The σ of the Gaussian that explains the view's spectrum best, the scene's own softness included.</summary>
    public static double Softness(ScaledWindow view)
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

    // A weighted straight line through the logarithm of the deblurred spectrum, on the rings that stand clear of the noise.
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

    private static Ring[] Profile(ScaledWindow view)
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
