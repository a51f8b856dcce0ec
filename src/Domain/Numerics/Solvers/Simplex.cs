using System.Numerics;

namespace Deblur.Numerics;

/// <summary>The planes whose values are not negative and sum to 1.</summary>
internal static class Simplex
{
    /// <summary>Moves a plane to the nearest point of the simplex: lowers it until a sum of 1 is left above zero (Michelot 1986).</summary>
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

    /// <summary>Improves a point towards the least ½·xᵀAx − bᵀx on the simplex, by accelerated projected gradient.</summary>
    /// <param name="point">The start, and the result.</param>
    /// <param name="apply">A.</param>
    /// <param name="rightSide">b.</param>
    /// <param name="norm">No less than the largest eigenvalue of A.</param>
    /// <param name="steps">How many to take.</param>
    public static void Minimise(Plane point, SymmetricOperator apply, Plane rightSide, float norm, int steps)
    {
        using Plane ahead = point.Clone(), next = point.Like();
        for (var step = 0; step < steps && float.IsNormal(norm); step++)
        {
            apply(ahead, next);
            Span<Vector<float>> x = point.Vectors, z = ahead.Vectors, moved = next.Vectors, b = rightSide.Vectors;
            for (var i = 0; i < x.Length; i++)
            {
                moved[i] = z[i] - (moved[i] - b[i]) / norm;
            }

            Project(next);
            var momentum = step / (step + 3f);
            for (var i = 0; i < x.Length; i++)
            {
                z[i] = moved[i] + momentum * (moved[i] - x[i]);
                x[i] = moved[i];
            }
        }
    }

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
