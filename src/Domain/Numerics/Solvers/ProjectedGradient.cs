using System.Numerics;

namespace Deblur.Numerics;

/// <summary>Minimises ½·xᵀAx − bᵀx on a convex set by accelerated projected gradient (Beck and Teboulle 2009, eq. 4.1 to 4.3).</summary>
internal static class ProjectedGradient
{
    // Convergence needs two conditions. First, the step's squared norm must be at most this fraction of the point's.
    private const double Tolerance = 1e-8;

    // Second, it must be at most this fraction of the largest squared step so far. In a long, flat valley the first steps are tiny too,
    // until momentum builds up, and must not pass for convergence.
    private const double SlowedShare = 1e-3;

    /// <param name="point">The start, and the result.</param>
    /// <param name="apply">Multiplies by the matrix A.</param>
    /// <param name="rightSide">The vector b.</param>
    /// <param name="norm">An upper bound on the largest eigenvalue of A. The step size is its inverse.</param>
    /// <param name="project">Moves a plane to the nearest point of the set.</param>
    /// <param name="steps">The most iterations to take.</param>
    public static Convergence Minimise(Plane point, SymmetricOperator apply, Plane rightSide, float norm, Action<Plane> project, int steps)
    {
        if (!float.IsNormal(norm))
        {
            return new Convergence(0, StopReason.Stalled);
        }

        using Plane ahead = point.Clone(), next = point.Like(), change = point.Like();
        var longestSquare = 0.0;
        for (var step = 0; step < steps; step++)
        {
            apply(ahead, next);
            Span<Vector<float>> x = point.Vectors, z = ahead.Vectors, moved = next.Vectors, b = rightSide.Vectors, dx = change.Vectors;
            for (var i = 0; i < x.Length; i++)
            {
                moved[i] = z[i] - (moved[i] - b[i]) / norm;
            }

            project(next);
            var momentum = step / (step + 3f);
            for (var i = 0; i < x.Length; i++)
            {
                dx[i] = moved[i] - x[i];
                (z[i], x[i]) = (moved[i] + momentum * dx[i], moved[i]);
            }

            var square = change.Dot(change);
            longestSquare = Math.Max(longestSquare, square);
            if (square <= SlowedShare * longestSquare && square <= Tolerance * point.Dot(point))
            {
                return new Convergence(step + 1, StopReason.Converged);
            }
        }

        return new Convergence(steps, StopReason.OutOfSteps);
    }
}
