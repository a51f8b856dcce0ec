using Deblur.Kernels;

namespace Deblur.Methods.Auto;

/// <summary>Fits a line, a disc and a Gaussian to an estimate. Where the blur is one of them, two numbers beat hundreds of noisy weights.</summary>
internal sealed class ShapeFit(View view) : IDisposable
{
    private const double LeastLikeness = 0.7;
    private const double GaussianLikeness = 0.9;
    private const double FirstStep = 0.08;
    private const int Halvings = 4;
    private const int MostMoves = 4;
    private const double GaussianScale = 1;
    private const double Allowance = 0.03;
    private const double OwnSoftness = 0.5;

    private readonly SpectralEvidence _evidence = new(view, SpectralEvidence.WideBand);

    /// <summary>The shape that explains the view about as well as the estimate does, or else a copy of the estimate.</summary>
    public Plane Simplest(Plane estimate, Work work)
    {
        var (best, least) = (estimate.Clone(), Cost(estimate) + Allowance);
        foreach (var shape in Resembling(estimate, work))
        {
            var cost = Cost(shape);
            if (cost < least)
            {
                best.Dispose();
                (best, least) = (shape, cost);
            }
            else
            {
                shape.Dispose();
            }
        }

        return best;
    }

    private IEnumerable<Plane> Resembling(Plane estimate, Work work)
    {
        var moments = KernelMoments.Of(estimate);
        var (dx, dy) = KernelShapes.LineWith(moments);
        var (radius, sigma) = (KernelShapes.RadiusWith(moments), KernelShapes.SigmaWith(moments));
        if (Likeness(KernelShapes.Line(dx, dy)) > LeastLikeness && double.Hypot(dx, dy) > 2)
        {
            // Changes along the line and across it, as shares of its length.
            yield return Sharpest(2, change => KernelShapes.Line(dx + change[0] * dx - change[1] * dy / 2, dy + change[0] * dy + change[1] * dx / 2), work);
        }

        if (Likeness(KernelShapes.Disc(radius)) > LeastLikeness && radius > 1)
        {
            yield return Sharpest(1, change => KernelShapes.Disc(radius * (1 + change[0])), work);
        }

        // A Gaussian's spectrum has no zeros to go by.
        if (Likeness(KernelShapes.Gaussian(sigma)) > GaussianLikeness)
        {
            var softness = RadialSpectrum.Softness(view);
            yield return KernelShapes.Gaussian(GaussianScale * Math.Sqrt(Math.Max(0.1, softness * softness - OwnSoftness * OwnSoftness)));
        }

        double Likeness(Plane shape)
        {
            using (shape)
            {
                return KernelSimilarity.Of(shape, estimate);
            }
        }
    }

    private double Cost(Plane kernel)
    {
        using var transfer = view.Fft.Transfer(kernel);
        return _evidence.Fit(transfer).Cost;
    }

    public void Dispose() => _evidence.Dispose();

    // Compass search for the shape whose zeros fit the picture's best.
    private Plane Sharpest(int dimensions, Func<double[], Plane> shapeAt, Work work)
    {
        var best = new double[dimensions];
        float noise;
        using (var start = shapeAt(best))
        using (var transfer = view.Fft.Transfer(start))
        {
            noise = _evidence.Fit(transfer).Noise / 2;
        }

        var least = CostAt(best);
        for (var step = FirstStep; step > FirstStep / (1 << Halvings); step /= 2)
        {
            for (var axis = 0; axis < dimensions; axis++)
            {
                if (!Walk(axis, step))
                {
                    Walk(axis, -step);
                }
            }
        }

        return shapeAt(best);

        bool Walk(int axis, double step)
        {
            for (var moves = 0; moves < MostMoves; moves++)
            {
                double[] next = [.. best];
                next[axis] += step;
                if (Math.Abs(next[axis]) > MostMoves * FirstStep || CostAt(next) is var cost && !(cost < least))
                {
                    return moves > 0;
                }

                (best, least) = (next, cost);
            }

            return true;
        }

        double CostAt(double[] change)
        {
            work.ThrowIfCancelled();
            using var shape = shapeAt(change);
            using var transfer = view.Fft.Transfer(shape);
            using var power = transfer.Power();
            return _evidence.Cost(power, noise);
        }
    }
}
