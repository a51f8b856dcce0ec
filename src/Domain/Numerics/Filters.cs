using System.Numerics.Tensors;

namespace Deblur.Numerics;

/// <summary>Separable smoothing and resampling. Edges repeat beyond the plane. Each returns a new plane.</summary>
internal static class Filters
{
    private const int LanczosLobes = 3;

    public static Plane Gaussian(this Plane source, float sigma)
    {
        var radius = (int)MathF.Ceiling(3 * sigma);
        var taps = new float[2 * radius + 1];
        for (var i = 0; i < taps.Length; i++)
        {
            taps[i] = MathF.Exp(-0.5f * (i - radius) * (i - radius) / (sigma * sigma));
        }

        Normalise(taps);
        return Separably(source, (plane, _) => ConvolveColumns(plane, taps));
    }

    /// <summary>The mean of the square that reaches <paramref name="radius"/> pixels each way.</summary>
    public static Plane BoxMean(this Plane source, int radius) => Separably(source, (plane, _) => AverageColumns(plane, radius));

    /// <summary>For a mask of zeros and ones: 1 wherever a 1 is within <paramref name="radius"/> pixels each way.</summary>
    public static Plane Dilate(this Plane mask, int radius)
    {
        var grown = mask.BoxMean(radius);
        grown.Threshold(0.5f / ((2 * radius + 1) * (2 * radius + 1)));
        return grown;
    }

    /// <summary>The least value in the square that reaches <paramref name="radius"/> pixels each way.</summary>
    public static Plane Least(this Plane source, int radius) => Separably(source, (plane, _) =>
    {
        var target = plane.Clone();
        for (var y = 0; y < plane.Height; y++)
        {
            for (var other = Math.Max(0, y - radius); other <= Math.Min(plane.Height - 1, y + radius); other++)
            {
                TensorPrimitives.Min(target.Row(y), plane.Row(other), target.Row(y));
            }
        }

        return target;
    });

    /// <summary>The means of 2 x 2 pixels. An odd side is rounded up.</summary>
    public static Plane Halved(this Plane source)
    {
        var target = Plane.Uninitialised((source.Width + 1) / 2, (source.Height + 1) / 2);
        for (var y = 0; y < target.Height; y++)
        {
            Span<float> upper = source.Row(2 * y), lower = NearestRow(source, 2 * y + 1), row = target.Row(y);
            for (var x = 0; x < row.Length; x++)
            {
                var right = Math.Min(2 * x + 1, upper.Length - 1);
                row[x] = (upper[2 * x] + lower[2 * x] + (upper[right] + lower[right])) / 4;
            }
        }

        return target;
    }

    /// <summary>Lanczos resampling, free of aliasing, in which the two planes cover the same area.</summary>
    public static Plane Resize(this Plane source, int width, int height) =>
        Separably(source, (plane, across) => ResizeColumns(plane, across ? width : height));

    // Filters the columns, transposes, and filters again. A column filter combines whole rows, so it vectorises without moving data between
    // SIMD lanes.
    private static Plane Separably(Plane source, Func<Plane, bool, Plane> filterColumns)
    {
        using var down = filterColumns(source, false);
        using var turned = down.Transposed();
        using var across = filterColumns(turned, true);
        return across.Transposed();
    }

    private static Plane ConvolveColumns(Plane source, float[] taps)
    {
        var target = Plane.Zeros(source.Width, source.Height);
        for (var y = 0; y < target.Height; y++)
        {
            AddRows(target.Row(y), source, y - taps.Length / 2, taps);
        }

        return target;
    }

    private static Plane AverageColumns(Plane source, int radius)
    {
        var target = Plane.Zeros(source.Width, source.Height);
        var share = 1f / (2 * radius + 1);
        for (var y = -radius; y <= radius; y++)
        {
            Pointwise.AddScaled(target.Row(0), NearestRow(source, y), share);
        }

        for (var y = 1; y < target.Height; y++)
        {
            target.Row(y - 1).CopyTo(target.Row(y));
            Pointwise.AddScaled(target.Row(y), NearestRow(source, y + radius), share);
            Pointwise.AddScaled(target.Row(y), NearestRow(source, y - radius - 1), -share);
        }

        return target;
    }

    private static Plane ResizeColumns(Plane source, int height)
    {
        var target = Plane.Zeros(source.Width, height);
        var step = (double)source.Height / height;
        var stretch = Math.Max(1, step);
        var taps = new float[(int)Math.Ceiling(2 * LanczosLobes * stretch)];
        for (var y = 0; y < height; y++)
        {
            var centre = (y + 0.5) * step - 0.5;
            var first = (int)Math.Ceiling(centre - LanczosLobes * stretch);
            for (var i = 0; i < taps.Length; i++)
            {
                taps[i] = Lanczos((float)((first + i - centre) / stretch));
            }

            Normalise(taps);
            AddRows(target.Row(y), source, first, taps);
        }

        return target;
    }

    private static void AddRows(Span<float> target, Plane source, int firstRow, float[] taps)
    {
        for (var i = 0; i < taps.Length; i++)
        {
            Pointwise.AddScaled(target, NearestRow(source, firstRow + i), taps[i]);
        }
    }

    private static Span<float> NearestRow(Plane source, int y) => source.Row(Math.Clamp(y, 0, source.Height - 1));

    private static float Lanczos(float x) =>
        MathF.Abs(x) < 1e-4f ? 1
        : MathF.Abs(x) >= LanczosLobes ? 0
        : LanczosLobes * MathF.Sin(MathF.PI * x) * MathF.Sin(MathF.PI * x / LanczosLobes) / (MathF.PI * MathF.PI * x * x);

    private static void Normalise(float[] taps)
    {
        var sum = taps.Sum();
        foreach (ref var tap in taps.AsSpan())
        {
            tap /= sum;
        }
    }
}
