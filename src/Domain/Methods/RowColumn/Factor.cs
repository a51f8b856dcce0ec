using System.Numerics.Tensors;

namespace Deblur.Methods.RowColumn;

/// <summary>Z or H in X = Z·Hᵀ. They lie side by side in whole vectors of one plane, with a row for each of their columns.</summary>
internal readonly record struct Factor(int Start, int Length)
{
    public Span<float> Column(Plane factors, int column) => factors.Row(column).Slice(Start, Length);

    /// <summary>FᵀF, which is r x r.</summary>
    public Plane Gram(Plane factors)
    {
        var gram = Plane.Uninitialised(factors.Height, factors.Height);
        for (var i = 0; i < gram.Height; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                gram[i, j] = gram[j, i] = TensorPrimitives.Dot(Column(factors, i), Column(factors, j));
            }
        }

        return gram;
    }

    /// <summary>target += F·weights: a mixture of the columns.</summary>
    public void AddMixture(Span<float> target, Plane factors, ReadOnlySpan<float> weights)
    {
        for (var column = 0; column < factors.Height; column++)
        {
            Pointwise.AddScaled(target, Column(factors, column), weights[column]);
        }
    }
}
