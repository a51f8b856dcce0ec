using System.Numerics;

namespace Deblur.Numerics;

/// <summary>Forward differences that wrap round the plane, so that an FFT diagonalises them.</summary>
internal static class Differences
{
    /// <summary>dx = x[i + 1] − x[i] along rows, and dy the same down columns.</summary>
    public static void Gradient(Plane source, Plane dx, Plane dy)
    {
        for (var y = 0; y < source.Height; y++)
        {
            GradientRow(source, y, dx.Row(y), dy.Row(y));
        }
    }

    /// <summary>The same without the wrapping: zero across the plane's last column and row.</summary>
    public static void GradientInside(Plane source, Plane dx, Plane dy)
    {
        Gradient(source, dx, dy);
        dy.Row(source.Height - 1).Clear();
        for (var y = 0; y < source.Height; y++)
        {
            dx[source.Width - 1, y] = 0;
        }
    }

    /// <summary>The adjoint of <see cref="Gradient"/>: minus the divergence.</summary>
    public static void Adjoint(Plane dx, Plane dy, Plane target)
    {
        for (var y = 0; y < target.Height; y++)
        {
            AdjointRow(dx.Row(y), dy.Row(y), dy.Row((y == 0 ? target.Height : y) - 1), target.Row(y));
        }
    }

    public static void GradientRow(Plane source, int y, Span<float> dx, Span<float> dy)
    {
        var row = source.Row(y);
        Subtract(row[1..], row, dx[..^1]);
        dx[^1] = row[0] - row[^1];
        Subtract(source.Row(y + 1 == source.Height ? 0 : y + 1), row, dy);
    }

    public static void AdjointRow(Span<float> dx, Span<float> dy, Span<float> dyAbove, Span<float> target)
    {
        target[0] = dx[^1] - dx[0] + (dyAbove[0] - dy[0]);
        Span<Vector<float>> result = target[1..].Vectors(), left = dx.Vectors(), here = dx[1..].Vectors();
        Span<Vector<float>> above = dyAbove[1..].Vectors(), below = dy[1..].Vectors();
        for (var i = 0; i < result.Length; i++)
        {
            result[i] = left[i] - here[i] + (above[i] - below[i]);
        }

        for (var x = 1 + result.Length * Vector<float>.Count; x < target.Length; x++)
        {
            target[x] = dx[x - 1] - dx[x] + (dyAbove[x] - dy[x]);
        }
    }

    private static void Subtract(Span<float> a, Span<float> b, Span<float> target)
    {
        Span<Vector<float>> result = target.Vectors(), first = a.Vectors(), second = b.Vectors();
        for (var i = 0; i < result.Length; i++)
        {
            result[i] = first[i] - second[i];
        }

        for (var x = result.Length * Vector<float>.Count; x < target.Length; x++)
        {
            target[x] = a[x] - b[x];
        }
    }
}
