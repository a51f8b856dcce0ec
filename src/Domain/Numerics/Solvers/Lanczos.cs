using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace Deblur.Numerics;

/// <summary>Approximates f(A)·x for a symmetric matrix A from a few matrix-vector products (Susnjara et al. 2015).</summary>
internal static class Lanczos
{
    // The iteration stops when an off-diagonal entry of H is below this fraction of the diagonal one. The next basis vector would be only
    // rounding error, so the Krylov space is complete.
    private const float Breakdown = 1e-5f;

    /// <summary>
    /// target ≈ f(A)·source, computed as ‖source‖·V·f(H)·e₁. V is an orthonormal Krylov basis of at most <paramref name="order"/> columns,
    /// and H = VᵀAV is tridiagonal.
    /// </summary>
    public static Convergence Filter(SymmetricOperator apply, Func<double, double> f, Plane source, Plane target, int order, RunContext run)
    {
        var length = TensorPrimitives.Norm(source.Values);
        target.Values.Clear();
        if (!float.IsNormal(length))
        {
            return new Convergence(0, StopReason.Converged);
        }

        using var basis = new Planes(order + 1, _ => source.Like());
        TensorPrimitives.Divide(source.Values, length, basis[0].Values);
        var tridiagonal = Tridiagonalise(apply, basis, run).Evd(Symmetricity.Symmetric);
        var vectors = tridiagonal.EigenVectors;
        var gains = tridiagonal.EigenValues.Select((value, j) => length * f(value.Real) * vectors[0, j]).ToArray();
        for (var i = 0; i < gains.Length; i++)
        {
            target.AddScaled(basis[i], (float)gains.Select((gain, j) => gain * vectors[i, j]).Sum());
        }

        return new Convergence(gains.Length, gains.Length < order ? StopReason.Converged : StopReason.OutOfSteps);
    }

    private static Matrix<double> Tridiagonalise(SymmetricOperator apply, Planes basis, RunContext run)
    {
        var (diagonal, beside) = (new List<float>(), new List<float>());
        for (var i = 0; i + 1 < basis.Count; i++)
        {
            run.ThrowIfCancelled();
            var next = basis[i + 1];
            apply(basis[i], next);
            if (i > 0)
            {
                next.AddScaled(basis[i - 1], -beside[^1]);
            }

            diagonal.Add(TensorPrimitives.Dot(next.Values, basis[i].Values));
            next.AddScaled(basis[i], -diagonal[^1]);
            beside.Add(TensorPrimitives.Norm(next.Values));
            if (!float.IsNormal(beside[^1]) || beside[^1] < Breakdown * Math.Abs(diagonal[^1]))
            {
                break;
            }

            next.Scale(1 / beside[^1]);
        }

        return Matrix<double>.Build.DenseOfRowArrays(diagonal.Select((_, i) =>
            diagonal.Select((value, j) => i == j ? value : Math.Abs(i - j) == 1 ? beside[Math.Min(i, j)] : 0.0).ToArray()));
    }
}
