using System.Numerics;
using System.Numerics.Tensors;

namespace Deblur.Numerics;

/// <summary>
/// Arithmetic on whole planes, in place, and their sums. What writes is our own: <see cref="TensorPrimitives"/> writes a plane of 384 x 384
/// past the cache, from where the next step must fetch it again, and the two steps take 1.7 to 2.2 times as long.
/// </summary>
internal static class Pointwise
{
    // Floats lose too much in a longer sum.
    private const int SummedAtOnce = 2048;

    /// <summary>target += scale · source.</summary>
    public static void AddScaled(Span<float> target, Span<float> source, float scale)
    {
        Span<Vector<float>> sum = target.Vectors(), term = source[..target.Length].Vectors();
        for (var i = 0; i < sum.Length; i++)
        {
            sum[i] += scale * term[i];
        }

        for (var i = sum.Length * Vector<float>.Count; i < target.Length; i++)
        {
            target[i] += scale * source[i];
        }
    }

    public static void AddScaled(this Plane target, Plane source, float scale) =>
        AddScaled(target.Values, source.Matching(target).Values, scale);

    /// <summary>plane = scale · plane + offset.</summary>
    public static void Scale(this Plane plane, float scale, float offset = 0)
    {
        foreach (ref var value in plane.Vectors)
        {
            value = scale * value + new Vector<float>(offset);
        }
    }

    /// <summary>A new plane of scale · plane + offset.</summary>
    public static Plane Scaled(this Plane plane, float scale, float offset = 0)
    {
        var scaled = plane.Clone();
        scaled.Scale(scale, offset);
        return scaled;
    }

    /// <summary>target += a · b.</summary>
    public static void AddProduct(this Plane target, Plane a, Plane b) =>
        TensorPrimitives.MultiplyAdd<float>(a.Values, b.Values, target.Values, target.Values);

    public static void Multiply(this Plane target, Plane factors)
    {
        Span<Vector<float>> product = target.Vectors, factor = factors.Matching(target).Vectors;
        for (var i = 0; i < product.Length; i++)
        {
            product[i] *= factor[i];
        }
    }

    /// <summary>target = a² + b². Either may be the target.</summary>
    public static void SetSumOfSquares(this Plane target, Plane a, Plane b)
    {
        Span<Vector<float>> sum = target.Vectors, first = a.Matching(target).Vectors, second = b.Matching(target).Vectors;
        for (var i = 0; i < sum.Length; i++)
        {
            sum[i] = first[i] * first[i] + second[i] * second[i];
        }
    }

    public static void Clamp(this Plane plane, float min, float max)
    {
        foreach (ref var value in plane.Vectors)
        {
            value = Vector.ClampNative(value, new Vector<float>(min), new Vector<float>(max));
        }
    }

    /// <summary>Makes a mask: 1 where the value is over the level, and 0 elsewhere.</summary>
    public static void Threshold(this Plane plane, float level)
    {
        foreach (ref var value in plane.Vectors)
        {
            value = Vector<float>.One & Vector.GreaterThan<float>(value, new Vector<float>(level));
        }
    }

    public static float Max(this Plane plane) => TensorPrimitives.MaxNumber<float>(plane.Values);

    public static double Sum(this Plane plane)
    {
        double total = 0;
        for (var start = 0; start < plane.Length; start += SummedAtOnce)
        {
            total += TensorPrimitives.Sum<float>(plane.Run(start));
        }

        return total;
    }

    public static double Mean(this Plane plane) => plane.Sum() / plane.Length;

    public static double Dot(this Plane a, Plane b)
    {
        double total = 0;
        for (var start = 0; start < a.Length; start += SummedAtOnce)
        {
            total += TensorPrimitives.Dot<float>(a.Run(start), b.Matching(a).Run(start));
        }

        return total;
    }

    private static Span<float> Run(this Plane plane, int start) => plane.Values.Slice(start, Math.Min(SummedAtOnce, plane.Length - start));

    private static Plane Matching(this Plane plane, Plane other) => (plane.Width, plane.Height) == (other.Width, other.Height)
        ? plane
        : throw new ArgumentException($"A plane of {plane.Width} x {plane.Height} does not match one of {other.Width} x {other.Height}.");
}
