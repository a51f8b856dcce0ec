using System.Numerics;
using System.Numerics.Tensors;

namespace Deblur.Numerics;

/// <summary>Writes the product of a symmetric matrix and <paramref name="source"/> to <paramref name="product"/>.</summary>
internal delegate void SymmetricOperator(Plane source, Plane product);

/// <summary>Solves A·x = b for a positive semi-definite A that is known only by its products.</summary>
internal static class ConjugateGradients
{
    // The solver stops when ‖b − A·x‖² falls to this fraction of ‖b‖². Below that, single precision holds only rounding error.
    private const float Tolerance = 1e-12f;

    /// <summary>Takes at most <paramref name="steps"/> steps from the given <paramref name="solution"/>.</summary>
    public static Convergence Improve(Plane solution, SymmetricOperator apply, Plane rightSide, int steps, RunContext run)
    {
        using Plane residual = rightSide.Clone(), product = solution.Like();
        apply(solution, product);
        residual.AddScaled(product, -1);
        using var direction = residual.Clone();
        var enough = Tolerance * TensorPrimitives.SumOfSquares(rightSide.Values);
        var energy = TensorPrimitives.SumOfSquares(residual.Values);
        var step = 0;
        for (; step < steps && energy > enough; step++)
        {
            run.ThrowIfCancelled();
            apply(direction, product);
            var length = energy / TensorPrimitives.Dot(direction.Values, product.Values);
            if (!(length > 0 && float.IsFinite(length)))
            {
                return new Convergence(step, StopReason.Stalled);
            }

            residual.AddScaled(product, -length);
            var next = TensorPrimitives.SumOfSquares(residual.Values);
            Advance(solution, direction, residual, length, next / energy);
            energy = next;
        }

        return new Convergence(step, energy > enough ? StopReason.OutOfSteps : StopReason.Converged);
    }

    private static void Advance(Plane solution, Plane direction, Plane residual, float length, float turn)
    {
        Span<Vector<float>> x = solution.Vectors, p = direction.Vectors, r = residual.Vectors;
        for (var i = 0; i < x.Length; i++)
        {
            x[i] += length * p[i];
            p[i] = r[i] + turn * p[i];
        }
    }
}
