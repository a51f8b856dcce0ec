using Deblur.Evidence;
using Deblur.Kernels;
using Deblur.Survey;

namespace Deblur.Search;

/// <summary>
/// Fits parametric kernels (a line, a disc and a Gaussian) to a free-form estimate. When the blur has one of these shapes, one or two
/// parameters describe it more accurately than hundreds of noisy weights.
/// </summary>
internal sealed class ShapeFit(EstimationView view, KernelScorer scorer, RunContext run)
{
    /// <summary>An estimate resembles a line or a disc if their normalised cross-correlation exceeds this.</summary>
    public const double LeastLikeness = 0.7;

    // The length that a line must exceed to be fitted, in the view's pixels.
    private const double LeastLength = 3;

    // The radius that a disc must exceed to be fitted, in the view's pixels.
    private const double LeastRadius = 1.2;

    // A Gaussian is offered only if the view's measured σ, including the scene's own softness, exceeds this many pixels.
    private const double LeastSoftness = 0.75;

    // The proposal from the cepstrum is skipped if its normalised cross-correlation with a shape already fitted reaches this.
    private const double SameShape = 0.85;

    // A line whose normalised cross-correlation with the estimate is below this is taken for a fragment of a longer path.
    private const double WholeLine = 0.6;

    // The ranking bonus of a line or a disc, as a fraction of its spectral score. It offsets the slightly better fit that a free-form
    // kernel always achieves.
    private const double ShapeAllowance = 0.06;

    // The same bonus for a Gaussian. It is larger because the spectral score rewards matching zeros, and a Gaussian has none.
    private const double GaussianAllowance = 0.2;

    // The spectral score from which the estimate's complexity penalty applies in full. Below it, the count of its weights is scaled by the
    // square of score / AmpleGain.
    private const double AmpleGain = 0.2;

    // The spectral score above which the estimate's asymmetry is considered measurable.
    private const double ClearGain = 0.15;

    // A curved path from camera shake is asymmetric. A measurable estimate whose ScoredKernel.Handedness is below this is taken for a
    // straight line surrounded by estimation noise.
    private const double LeastHandedness = 0.03;

    // The ranking bonus of a line in that case, as a fraction of its spectral score.
    private const double LineAllowance = 0.5;

    // The first and the smallest step of the search for a shape's parameters, as fractions of its size. The step is halved each time.
    private const double FirstStep = 0.08, LastStep = 0.01;

    // The furthest that the search may move a parameter, as a fraction of the shape's size.
    private const double MostChange = 0.35;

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
        // An estimate that explains little cannot have overfitted much, so its complexity penalty is reduced.
        var merit = estimate.Merit;
        var free = merit with { Weights = (int)(merit.Weights * Math.Clamp(Math.Pow(merit.Spectral / AmpleGain, 2), 0, 1)) };
        return [.. shapes.Prepend(estimate).OrderByDescending(scored => scored == estimate ? free.Total : Standing(scored))];

        double Standing(ScoredKernel shape) =>
            new Merit(shape.Merit.Spectral, Phase(shape), Weights(shape)).Total + Allowance(shape) * shape.Merit.Spectral;

        // A shape that passes no fine detail can get a high phase score merely by suppressing noise. So a shape's phase score is capped at
        // the estimate's, and a Gaussian's also at that of any disc with a better spectral score.
        double Phase(ScoredKernel shape) => shapes
            .Where(disc =>
                shape.Kind == KernelKind.Gaussian && disc.Kind == KernelKind.Defocus && disc.Merit.Spectral > shape.Merit.Spectral)
            .Concat([shape, estimate])
            .Min(scored => scored.Merit.Phase);

        double Allowance(ScoredKernel shape) =>
            shape.Kind == KernelKind.Line && merit.Spectral > ClearGain && estimate.Handedness < LeastHandedness
                ? LineAllowance
                : shape.Allowance;

        // Shapes pay no complexity penalty, except a line that matches only a fragment of the estimate. That pays the estimate's penalty,
        // so that it cannot win just by being simpler.
        int Weights(ScoredKernel shape) =>
            shape.Kind == KernelKind.Line && KernelSimilarity.Of(shape.Kernel, estimate.Kernel) < WholeLine ? free.Weights : 0;
    }

    /// <summary>The line near (dx, dy) with the highest spectral score at this noise-to-signal ratio.</summary>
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
