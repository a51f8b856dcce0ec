using System.Numerics;

namespace Deblur.Numerics;

/// <summary>Arithmetic on whole planes, in place, and their sums.</summary>
internal static class Pointwise
{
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

    public static void AddScaled(this Plane target, Plane source, float scale) => AddScaled(target.Values, source.Values, scale);

    /// <summary>plane = scale · plane + offset.</summary>
    public static void Scale(this Plane plane, float scale, float offset = 0)
    {
        foreach (ref var value in plane.Vectors)
        {
            value = scale * value + new Vector<float>(offset);
        }
    }

    public static void Multiply(this Plane target, Plane factors)
    {
        Span<Vector<float>> product = target.Vectors, factor = factors.Vectors;
        for (var i = 0; i < product.Length; i++)
        {
            product[i] *= factor[i];
        }
    }

    /// <summary>target = a² + b². Either may be the target.</summary>
    public static void SetSumOfSquares(this Plane target, Plane a, Plane b)
    {
        Span<Vector<float>> sum = target.Vectors, first = a.Vectors, second = b.Vectors;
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

    public static float Max(this Plane plane)
    {
        var maxima = new Vector<float>(float.NegativeInfinity);
        foreach (var values in plane.Values.Vectors())
        {
            maxima = Vector.MaxNative(maxima, values);
        }

        var max = float.NegativeInfinity;
        for (var lane = 0; lane < Vector<float>.Count; lane++)
        {
            max = Math.Max(max, maxima[lane]);
        }

        foreach (var value in plane.Values[(plane.Length - plane.Length % Vector<float>.Count)..])
        {
            max = Math.Max(max, value);
        }

        return max;
    }

    public static double Sum(this Plane plane)
    {
        double total = 0;
        for (var y = 0; y < plane.Height; y++)
        {
            var row = plane.Row(y);
            var sum = Vector<float>.Zero;
            foreach (var value in row.Vectors())
            {
                sum += value;
            }

            total += Vector.Sum(sum);
            foreach (var value in row[(row.Length - row.Length % Vector<float>.Count)..])
            {
                total += value;
            }
        }

        return total;
    }

    public static double Mean(this Plane plane) => plane.Sum() / plane.Length;

    public static double Dot(this Plane a, Plane b)
    {
        using var product = a.Clone();
        product.Multiply(b);
        return product.Sum();
    }
}
