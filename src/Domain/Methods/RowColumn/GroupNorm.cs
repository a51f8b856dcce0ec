using System.Numerics;
using System.Numerics.Tensors;

namespace Deblur.Methods.RowColumn;

/// <summary>
/// The sum of the lengths of the rows of F·Gᵀ: ‖X‖₂,₁ if F is Z, and ‖X‖₁,₂ if F is H. It is what eq. 7 leaves with w at its optimum.
/// Row i has the squared length fᵢᵀ(GᵀG)fᵢ, so X is never formed.
/// </summary>
/// <param name="Sparse">F.</param>
/// <param name="Other">G.</param>
/// <param name="Weight">Multiplies the sum.</param>
/// <param name="Epsilon">The length of an empty row, which keeps the sum smooth.</param>
/// <param name="Knee">Well beyond this length, a row costs only as its root does.</param>
internal sealed record GroupNorm(Factor Sparse, Factor Other, float Weight, float Epsilon, float Knee = float.PositiveInfinity)
{
    /// <summary>The rows' lengths, in one row.</summary>
    public Plane Lengths(Plane factors)
    {
        using var mixed = Mixed(factors);
        return Lengths(factors, mixed, 0);
    }

    /// <summary>Adds the gradient of the weighted sum, and returns its value.</summary>
    public double Add(Plane factors, Plane gradient)
    {
        using Plane mixed = Mixed(factors), slopes = Lengths(factors, mixed, Epsilon);
        var total = Vector<float>.Zero;
        foreach (ref var length in slopes.Vectors)
        {
            // The cost is 2·knee·(root − 1), in a form that holds for an infinite knee. Its slope is 1 / root.
            var root = Vector.SquareRoot(Vector<float>.One + 1 / Knee * length);
            total += 2 * length / (root + Vector<float>.One);
            length = new Vector<float>(Weight) / (length * root);
        }

        Span<float> moments = stackalloc float[factors.Height];
        for (var j = 0; j < factors.Height; j++)
        {
            Span<float> target = Sparse.Column(gradient, j), row = mixed.Row(j);
            TensorPrimitives.MultiplyAdd(row, slopes.Values, target, target);
            TensorPrimitives.Multiply(Sparse.Column(factors, j), slopes.Values, row);
            for (var i = 0; i < moments.Length; i++)
            {
                moments[i] = TensorPrimitives.Dot(row, Sparse.Column(factors, i));
            }

            Other.AddMixture(Other.Column(gradient, j), factors, moments);
        }

        return Weight * Vector.Sum(total);
    }

    // F·GᵀG.
    private Plane Mixed(Plane factors)
    {
        using var gram = Other.Gram(factors);
        var mixed = Plane.Zeros(Sparse.Length, factors.Height);
        for (var j = 0; j < factors.Height; j++)
        {
            Sparse.AddMixture(mixed.Row(j), factors, gram.Row(j));
        }

        return mixed;
    }

    private Plane Lengths(Plane factors, Plane mixed, float epsilon)
    {
        var lengths = Plane.Filled(Sparse.Length, 1, epsilon * epsilon);
        for (var j = 0; j < factors.Height; j++)
        {
            TensorPrimitives.MultiplyAdd(Sparse.Column(factors, j), mixed.Row(j), lengths.Values, lengths.Values);
        }

        foreach (ref var length in lengths.Vectors)
        {
            length = Vector.SquareRoot(Vector.Abs(length));
        }

        return lengths;
    }
}
