using Deblur.Kernels;

namespace Deblur.Methods.Auto;

/// <summary>Fits a line, a disc and a Gaussian to an estimate. Where the blur is one of them, two numbers beat hundreds of noisy weights.</summary>
internal sealed class ShapeFit(Judge judge, Work work)
{
    private const double LeastLikeness = 0.7;
    private const double LeastLength = 3, LeastRadius = 1.2, LeastSoftness = 0.75;

    private const double SameShape = 0.85;

    // A free kernel always fits a little better, so a shape's gain is raised by this share. A Gaussian, which claims no zeros, gets more.
    private const double ShapeAllowance = 0.06, GaussianAllowance = 0.2;

    // The σ of a sharp photograph's own edges.
    private const double OwnSoftness = 0.3;

    // The search changes a shape's size by these shares.
    private const double FirstStep = 0.08, LastStep = 0.01, MostChange = 0.35;

    /// <summary>The shape that explains the view about as well as the estimate does, or else a copy of the estimate.</summary>
    public Plane Simplest(Plane estimate, Plane? proposal, double softness)
    {
        var merit = judge.Score(estimate);
        var noise = judge.Spectral.Fit(estimate).Noise;
        var (best, most) = (estimate.Clone(), merit.Total);
        var shapes = Resembling(estimate, noise).ToList();
        if (proposal is not null && shapes.All(shape => KernelSimilarity.Of(shape, proposal) < SameShape))
        {
            shapes.AddRange(Resembling(proposal, noise));
        }

        List<(Plane Shape, double Allowance)> rivals = [.. shapes.Select(shape => (shape, ShapeAllowance))];
        if (softness > LeastSoftness)
        {
            rivals.Add((KernelShapes.Gaussian(Math.Sqrt(softness * softness - OwnSoftness * OwnSoftness)), GaussianAllowance));
        }

        foreach (var (shape, allowance) in rivals)
        {
            // A shape that passes no fine detail gathers it only by hiding the noise, so it cannot do better than the estimate there.
            var score = new Merit(judge.Spectral.Fit(shape).Gain, Math.Min(judge.Phase(shape), merit.Phase), Weights: 0);
            var worth = score.Total + allowance * score.Spectral;
            if (worth > most)
            {
                best.Dispose();
                (best, most) = (shape, worth);
            }
            else
            {
                shape.Dispose();
            }
        }

        return best;
    }

    private IEnumerable<Plane> Resembling(Plane estimate, float noise)
    {
        var moments = KernelMoments.Of(estimate);
        var (dx, dy) = KernelShapes.LineWith(moments);
        if (double.Hypot(dx, dy) > LeastLength && Resembles(KernelShapes.Line(dx, dy)))
        {
            yield return Best(2, change => KernelShapes.Line(dx + change[0] * dx - change[1] * dy / 2, dy + change[0] * dy + change[1] * dx / 2), noise);
        }

        var radius = KernelShapes.RadiusWith(moments);
        if (radius > LeastRadius && Resembles(KernelShapes.Disc(radius)))
        {
            yield return Best(1, change => KernelShapes.Disc(radius * (1 + change[0])), noise);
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
    private Plane Best(int dimensions, Func<double[], Plane> shapeAt, float noise)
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

        return shapeAt(best);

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
            work.ThrowIfCancelled();
            using var shape = shapeAt(change);
            return judge.Spectral.Gain(shape, noise);
        }
    }
}
