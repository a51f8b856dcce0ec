using System.Numerics;
using Deblur.Survey;

namespace Deblur.Restoration;

/// <summary>
/// The points of light in a tile that shows little else: stars, or beads under a microscope. Total variation charges a point for its whole
/// outline, so it fades the faint ones and leaves rings around the bright. They are found first, as few and positive points (FISTA; Beck
/// and Teboulle 2009, reweighted as by Candès, Wakin and Boyd 2008), and taken out of what the rest is restored from.
/// </summary>
internal static class StarLayer
{
    // Edges and textures have as much detail under their surroundings as over them, and a skewness near 0.
    private const double LeastSkewness = 2.5;

    // In pixels: the deviation of a sharp star, and of one whose light falls on a single pixel.
    private const float StarSigma = 0.7f, PointSigma = 0.3f;

    // Points can imitate a wider star too, so they are taken only if they leave under this share of its unexplained energy.
    private const double PointMisfitShare = 0.7;

    // In kernels, and in pixels more: whatever is smooth over this reach is sky, and has no say in the stars.
    private const double SkyReachInKernels = 0.1, LeastSkyReach = 1.5;

    // In deviations of the noise: how far a star must stand out to be found.
    private const float Significance = 4.8f;

    // The price of a star is lowered after each of so many rounds of so many iterations, so that it keeps all of its light.
    private const int Rounds = 3, Iterations = 50;

    // A bright nebula's edge is fitted by a crowd of points, and none of those is a star. A star has this share of all the light that was
    // found within the second reach, within the first. They are in pixels each way.
    private const float LeastOwnShare = 0.6f;
    private const int StarReach = 2, CrowdReach = 7;

    /// <summary>The sharp stars in the light of the blur, which are taken out of the tile's brightness. Null if it has too few.</summary>
    public static Plane? Extract(TileObservation observed, TileBlur blur, RunContext run)
    {
        var (fft, seen, skyReach) = (blur.Fft, observed.Values[0], LeastSkyReach + SkyReachInKernels * blur.Kernel.Size);
        using var overSky = Gaussian(fft, skyReach);
        overSky.Scale(-1, 1);
        using var detail = blur.Filtered(seen, overSky);
        detail.Multiply(observed.Known);
        if (Skewness(detail) < LeastSkewness)
        {
            return null;
        }

        var noise = NoiseLevel.Of(seen) / (float)(observed.Known.Mean() + 1e-3);
        using Plane round = StarsOf(StarSigma), pointed = StarsOf(PointSigma);
        var stars = (Misfit(pointed) < PointMisfitShare * Misfit(round) ? pointed : round).Clone();
        using var streaks = stars.Clone();
        blur.Apply(streaks);
        seen.AddScaled(streaks, -1);
        return stars;

        Plane StarsOf(float sigma)
        {
            // One star, as it shows in that detail.
            using var sharpStar = Gaussian(fft, sigma);
            using var pattern = blur.Transfer.Clone();
            pattern.Multiply(sharpStar);
            pattern.Multiply(overSky);
            using var points = Fit(detail, pattern, noise, blur, run);
            return blur.Filtered(points, sharpStar);
        }

        double Misfit(Plane found)
        {
            using var rest = blur.Filtered(found, overSky);
            blur.Apply(rest);
            rest.Multiply(observed.Known);
            rest.AddScaled(detail, -1);
            return rest.Dot(rest);
        }
    }

    private static Plane Gaussian(Fft fft, double sigma)
    {
        var response = fft.ResponseSum(frequency => (float)(-2 * Math.Pow(Math.PI * sigma * frequency, 2)));
        foreach (ref var value in response.Vectors)
        {
            value = Vector.Exp(Vector.MaxNative(value, new Vector<float>(-30)));
        }

        return response;
    }

    private static double Skewness(Plane detail)
    {
        using var squares = detail.Clone();
        squares.Multiply(detail);
        return squares.Dot(detail) / detail.Length / Math.Pow(squares.Mean() + 1e-14, 1.5);
    }

    // Minimises ½‖pattern∗x − detail‖² + Σ price·x, for x ≥ 0.
    private static Plane Fit(Plane detail, Spectrum pattern, float noise, TileBlur blur, RunContext run)
    {
        var fft = blur.Fft;
        using Plane power = pattern.Power(), matched = fft.NewPlane(), overlap = fft.NewPlane();
        using var spectrum = fft.Forward(detail);
        spectrum.SetConjugateProduct(pattern, spectrum);
        fft.Inverse(spectrum, matched);
        fft.InverseOfResponse(power, overlap);
        var (step, price) = (1 / power.Max(), Significance * noise * MathF.Sqrt(overlap[0, 0]) + 1e-9f);
        var points = Plane.Zeros(fft.Width, fft.Height);
        for (var round = 0; round < Rounds; round++)
        {
            using var ahead = points.Clone();
            using var prices = Lowered(price, points, overlap[0, 0]);
            if (round == Rounds - 1)
            {
                using var barred = Barred(points);
                prices.AddScaled(barred, 1);
            }

            for (var iteration = 0; iteration < Iterations; iteration++)
            {
                run.ThrowIfCancelled();
                using var explained = blur.Filtered(ahead, power);
                Span<Vector<float>> x = points.Vectors, z = ahead.Vectors, cost = prices.Vectors;
                Span<Vector<float>> wanted = matched.Vectors, has = explained.Vectors;
                for (var i = 0; i < x.Length; i++)
                {
                    var next = Vector.MaxNative(z[i] + step * (wanted[i] - has[i] - cost[i]), Vector<float>.Zero);
                    (z[i], x[i]) = (next + iteration / (iteration + 3f) * (next - x[i]), next);
                }
            }
        }

        return points;
    }

    private static Plane Lowered(float price, Plane points, float energy)
    {
        var prices = Flux(points, StarReach);
        foreach (ref var flux in prices.Vectors)
        {
            flux = new Vector<float>(price * price) / (new Vector<float>(price) + energy * Vector.Abs(flux));
        }

        return prices;
    }

    // Nothing where a star is, and beyond any price elsewhere.
    private static Plane Barred(Plane points)
    {
        using var crowd = Flux(points, CrowdReach);
        var prices = Flux(points, StarReach);
        prices.AddScaled(crowd, -LeastOwnShare);
        prices.Threshold(1e-6f);
        prices.Scale(-1e9f, 1e9f);
        return prices;
    }

    private static Plane Flux(Plane points, int reach)
    {
        var sums = points.BoxMean(reach);
        sums.Scale((2 * reach + 1) * (2 * reach + 1));
        return sums;
    }
}
