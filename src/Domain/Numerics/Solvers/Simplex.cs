using System.Numerics;

namespace Deblur.Numerics;

/// <summary>The probability simplex: planes whose values are non-negative and sum to 1.</summary>
internal static class Simplex
{
    /// <summary>
    /// Projects a plane onto the simplex in place, by subtracting the constant that leaves the positive values summing to 1 and zeroing the
    /// rest (Michelot 1986).
    /// </summary>
    public static void Project(Plane plane)
    {
        var level = float.NegativeInfinity;
        for (var kept = plane.Length + 1; ;)
        {
            var (sum, count) = Above(plane.Values, level);
            if (count >= kept || count == 0)
            {
                break;
            }

            (level, kept) = ((sum - 1) / count, count);
        }

        foreach (ref var value in plane.Vectors)
        {
            value = Vector.MaxNative(value - new Vector<float>(level), Vector<float>.Zero);
        }
    }

    /// <summary><see cref="ProjectedGradient"/> on the simplex.</summary>
    public static Convergence Minimise(Plane point, SymmetricOperator apply, Plane rightSide, float norm, int steps) =>
        ProjectedGradient.Minimise(point, apply, rightSide, norm, Project, steps);

    private static (float Sum, int Count) Above(Span<float> values, float level)
    {
        var (sums, counts) = (Vector<float>.Zero, Vector<int>.Zero);
        foreach (var value in values.Vectors())
        {
            var above = Vector.GreaterThan(value, new Vector<float>(level));
            sums += Vector.ConditionalSelect(above, value, Vector<float>.Zero);
            counts -= above;
        }

        var (sum, count) = (Vector.Sum(sums), Vector.Sum(counts));
        foreach (var value in values[(values.Length - values.Length % Vector<float>.Count)..])
        {
            (sum, count) = value > level ? (sum + value, count + 1) : (sum, count);
        }

        return (sum, count);
    }
}
