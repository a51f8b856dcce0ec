using System.Numerics;
using System.Numerics.Tensors;

namespace Deblur.Methods.Graph;

/// <summary>The graph that joins each pixel to its four neighbours, wrapping round. It starts unweighted.</summary>
internal sealed class PixelGraph(int width, int height, float sigma, float epsilon) : IDisposable
{
    // Smaller weights would lead to subnormal floats, which are slow.
    private const float LeastExponent = -30;

    private readonly Planes _weights = new(2, _ => Plane.Filled(width, height, 1));
    private readonly Plane _rows = Plane.Uninitialised(width, 3);

    /// <summary>Eqs. 2 and 12: γ = exp(−d²/σ²) / max(|d|, ε) for the difference d along each edge, so xᵀLx is about the RGTV.</summary>
    public void Reweight(Plane picture)
    {
        Differences.Gradient(picture, _weights[0], _weights[1]);
        _weights.ForEach(edges =>
        {
            var (falloff, least) = (-1 / (sigma * sigma), new Vector<float>(epsilon));
            foreach (ref var d in edges.Vectors)
            {
                var similarity = Vector.Exp(Vector.MaxNative(falloff * d * d, new Vector<float>(LeastExponent)));
                d = similarity / Vector.MaxNative(Vector.Abs(d), least);
            }
        });
    }

    /// <summary>target += scale · L·source, with the Laplacian of eq. 13.</summary>
    public void AddLaplacian(Plane source, Plane target, float scale)
    {
        Span<float> across = _rows.Row(0), down = _rows.Row(1), above = _rows.Row(2);
        Flow(source, height - 1, across, above);
        for (var y = 0; y < height; y++)
        {
            Flow(source, y, across, down);

            // The row above is not needed again, so the divergence can take its place.
            Differences.AdjointRow(across, down, above, above);
            Pointwise.AddScaled(target.Row(y), above, scale);
            var free = above;
            above = down;
            down = free;
        }
    }

    public void Dispose()
    {
        _weights.Dispose();
        _rows.Dispose();
    }

    private void Flow(Plane source, int y, Span<float> across, Span<float> down)
    {
        Differences.GradientRow(source, y, across, down);
        TensorPrimitives.Multiply(across, _weights[0].Row(y), across);
        TensorPrimitives.Multiply(down, _weights[1].Row(y), down);
    }
}
