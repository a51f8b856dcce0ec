using Deblur.Evidence;
using Deblur.Kernels;
using Deblur.Survey;

namespace Deblur.Search;

/// <summary>
/// Fits a line, a disc and a Gaussian to an estimate. Where the blur is one of them, two numbers beat hundreds of noisy weights.
/// </summary>
internal sealed class ShapeFit(ScaledWindow view, KernelScorer scorer, RunContext run)
{
    private const double LeastLikeness = 0.7;
    private const double LeastLength = 3, LeastRadius = 1.2, LeastSoftness = 0.75;

    private const double SameShape = 0.85, WholeLine = 0.6;

    // A free kernel always fits a little better, so a shape's gain is raised by this share. A Gaussian, which claims no zeros, gets more.
    private const double ShapeAllowance = 0.06, GaussianAllowance = 0.2;
    private const double AmpleGain = 0.2;

    // A hand's curved path has a direction. An estimate with this gain, and less handedness than this, is a line with clutter round it.
    private const double ClearGain = 0.15, LeastHandedness = 0.03, LineAllowance = 0.5;

    // The search changes a shape's size by these shares.
    private const double FirstStep = 0.08, LastStep = 0.01, MostChange = 0.35;

    /// <summary>The shapes that resemble the estimate or the proposal, each at its best size, and a Gaussian if the view is soft.</summary>
    public List<ScoredKernel> Near(Plane estimate, Plane? proposal)
    {
        var noise = scorer.Spectral.Fit(estimate).Noise;
        var kernels = Resembling(estimate, noise).ToList();
        if (proposal is not null && kernels.All(kernel => KernelSimilarity.Of(kernel, proposal) < SameShape))
        {
            kernels.AddRange(Resembling(proposal, noise));
        }

        var shapes = kernels.ConvertAll(kernel => new ScoredKernel(kernel, scorer, ShapeAllowance));
        if (RadialSpectrum.Softness(view) is var softness && softness > LeastSoftness)
        {
            var gaussian = RadialSpectrum.Gaussian(softness);
            shapes.Add(new ScoredKernel(gaussian, scorer, GaussianAllowance));
        }

        return shapes;
    }

    /// <summary>
    /// The estimate and the shapes, best first. A shape that explains the view about as well as the estimate comes before it.
    /// </summary>
    public static List<ScoredKernel> Rank(ScoredKernel estimate, List<ScoredKernel> shapes)
    {
        // The less the estimate explains, the less it can have overfitted.
        var merit = estimate.Merit;
        var free = merit with { Weights = (int)(merit.Weights * Math.Clamp(Math.Pow(merit.Spectral / AmpleGain, 2), 0, 1)) };
        return [.. shapes.Prepend(estimate).OrderByDescending(scored => scored == estimate ? free.Total : Standing(scored))];

        double Standing(ScoredKernel shape) =>
            new Merit(shape.Merit.Spectral, Phase(shape), Weights(shape)).Total + Allowance(shape) * shape.Merit.Spectral;

        // A shape that passes no fine detail gathers it only by hiding the noise, so its phase cannot beat the estimate's, nor a
        // Gaussian's that of a disc which explains the spectrum better.
        double Phase(ScoredKernel shape) => shapes
            .Where(disc =>
                shape.Kind == KernelKind.Gaussian && disc.Kind == KernelKind.Defocus && disc.Merit.Spectral > shape.Merit.Spectral)
            .Concat([shape, estimate])
            .Min(scored => scored.Merit.Phase);

        double Allowance(ScoredKernel shape) =>
            shape.Kind == KernelKind.Line && merit.Spectral > ClearGain && estimate.Handedness < LeastHandedness
                ? LineAllowance
                : shape.Allowance;

        // A line that is only a piece of a long path must not win by being short.
        int Weights(ScoredKernel shape) =>
            shape.Kind == KernelKind.Line && KernelSimilarity.Of(shape.Kernel, estimate.Kernel) < WholeLine ? free.Weights : 0;
    }

    /// <summary>The line near this one whose zeros fit the view's best.</summary>
    public (double Dx, double Dy) BestLine(double dx, double dy, float noise)
    {
        return Changed(BestChange(2, by => KernelShapes.Line(Changed(by).Dx, Changed(by).Dy), noise));

        // The first change stretches the line, and the second turns it.
        (double Dx, double Dy) Changed(double[] by) => (dx + by[0] * dx - by[1] * dy / 2, dy + by[0] * dy + by[1] * dx / 2);
    }

    private IEnumerable<Plane> Resembling(Plane estimate, float noise)
    {
        var moments = KernelMoments.Of(estimate);
        var (dx, dy) = KernelShapes.LineWith(moments);
        if (double.Hypot(dx, dy) > LeastLength && Resembles(KernelShapes.Line(dx, dy)))
        {
            (dx, dy) = BestLine(dx, dy, noise);
            yield return KernelShapes.Line(dx, dy);
        }

        var radius = KernelShapes.RadiusWith(moments);
        if (radius > LeastRadius && Resembles(KernelShapes.Disc(radius)))
        {
            var change = BestChange(1, by => KernelShapes.Disc(radius * (1 + by[0])), noise);
            yield return KernelShapes.Disc(radius * (1 + change[0]));
        }

        bool Resembles(Plane shape)
        {
            using (shape)
            {
                return KernelSimilarity.Of(shape, estimate) > LeastLikeness;
            }
        }
    }

    // Compass search for the shape whose zeros fit the picture's best.
    private double[] BestChange(int dimensions, Func<double[], Plane> shapeAt, float noise)
    {
        var best = new double[dimensions];
        var most = GainAt(best);
        for (var step = FirstStep; step >= LastStep; step /= 2)
        {
            for (var axis = 0; axis < dimensions; axis++)
            {
                var direction = TryMove(axis, step) ? 1 : -1;
                while (TryMove(axis, direction * step))
                {
                }
            }
        }

        return best;

        bool TryMove(int axis, double step)
        {
            double[] next = [.. best];
            next[axis] += step;
            if (Math.Abs(next[axis]) > MostChange || (GainAt(next) is var gain && !(gain > most)))
            {
                return false;
            }

            (best, most) = (next, gain);
            return true;
        }

        double GainAt(double[] change)
        {
            run.ThrowIfCancelled();
            using var shape = shapeAt(change);
            return scorer.Spectral.Gain(shape, noise);
        }
    }
}
