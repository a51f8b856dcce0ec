namespace Deblur.Numerics;

/// <summary>Cuts planes out of planes, and sets them in larger ones.</summary>
internal static class Framing
{
    /// <summary>A copy of <paramref name="region"/>, with zeros where it reaches beyond the plane.</summary>
    public static Plane Crop(this Plane source, Region region)
    {
        var target = Plane.Zeros(region.Width, region.Height);
        target.Paste(source, -region.X, -region.Y);
        return target;
    }

    /// <summary>Sets the plane at the top left of one that is no smaller, whose rest mirrors it.</summary>
    public static Plane Mirrored(this Plane source, int width, int height)
    {
        var target = Plane.Uninitialised(width, height);
        for (var y = 0; y < height; y++)
        {
            Span<float> from = source.Row(Reflect(y, source.Height)), to = target.Row(y);
            from.CopyTo(to);
            for (var x = from.Length; x < width; x++)
            {
                to[x] = from[Reflect(x, from.Length)];
            }
        }

        return target;

        static int Reflect(int at, int length) => Math.Min(at % (2 * length), 2 * length - 1 - at % (2 * length));
    }

    /// <summary>Copies <paramref name="source"/> with its corner at the given place, as far as it fits.</summary>
    public static void Paste(this Plane target, Plane source, int left, int top)
    {
        int first = Math.Max(0, -left), count = Math.Min(source.Width, target.Width - left) - first;
        for (var y = Math.Max(0, -top); count > 0 && y < Math.Min(source.Height, target.Height - top); y++)
        {
            source.Row(y).Slice(first, count).CopyTo(target.Row(top + y)[(left + first)..]);
        }
    }

    /// <summary>
    /// Sets the plane at the top left of a larger one, whose rest blends each edge into the opposite one, as an FFT joins them.
    /// </summary>
    public static Plane PadPeriodic(this Plane source, int width, int height)
    {
        var target = Plane.Uninitialised(width, height);
        target.Paste(source, 0, 0);
        for (var y = 0; y < source.Height; y++)
        {
            var row = target.Row(y);
            float last = row[source.Width - 1], step = (row[0] - last) / (width - source.Width + 1);
            for (var x = source.Width; x < width; x++)
            {
                row[x] = last + step * (x - source.Width + 1);
            }
        }

        for (var y = source.Height; y < height; y++)
        {
            var share = (y - source.Height + 1f) / (height - source.Height + 1);
            target.Row(y).Clear();
            Pointwise.AddScaled(target.Row(y), target.Row(source.Height - 1), 1 - share);
            Pointwise.AddScaled(target.Row(y), target.Row(0), share);
        }

        return target;
    }

    /// <summary>
    /// The same, but the rest mirrors the nearer edge as an FFT sees it. The two mirror images fade into each other halfway between.
    /// </summary>
    public static Plane MirroredAround(this Plane source, int width, int height)
    {
        using Plane tall = WithMirroredRows(source, height), turned = tall.Transposed(), wide = WithMirroredRows(turned, width);
        return wide.Transposed();

        static Plane WithMirroredRows(Plane plane, int rows)
        {
            var target = plane.Crop(plane.Bounds with { Height = rows });
            for (var y = plane.Height; y < rows; y++)
            {
                var share = Math.Clamp(3 * (y - plane.Height + 0.5f) / (rows - plane.Height) - 1, 0, 1);
                Pointwise.AddScaled(target.Row(y), plane.Row(Math.Max(0, 2 * plane.Height - 1 - y)), 1 - share);
                Pointwise.AddScaled(target.Row(y), plane.Row(Math.Min(plane.Height - 1, rows - 1 - y)), share);
            }

            return target;
        }
    }

    /// <summary>
    /// Sets an odd-sided plane in a larger one with its centre at the origin, wrapping round, as a circular convolution needs.
    /// </summary>
    public static void PlaceAtOrigin(this Plane target, Plane centred)
    {
        int left = -(centred.Width / 2), top = -(centred.Height / 2);
        target.Values.Clear();
        target.Paste(centred, left, top);
        target.Paste(centred, left + target.Width, top);
        target.Paste(centred, left, top + target.Height);
        target.Paste(centred, left + target.Width, top + target.Height);
    }

    /// <summary>The reverse of <see cref="PlaceAtOrigin"/>: fills an odd-sided plane with the values around the origin.</summary>
    public static void TakeFromOrigin(this Plane centred, Plane source)
    {
        int left = centred.Width / 2, top = centred.Height / 2;
        centred.Paste(source, left, top);
        centred.Paste(source, left - source.Width, top);
        centred.Paste(source, left, top - source.Height);
        centred.Paste(source, left - source.Width, top - source.Height);
    }

    public static unsafe Plane Transposed(this Plane source)
    {
        const int Side = 4;
        var target = Plane.Uninitialised(source.Height, source.Width);
        int wholeWidth = source.Width / Side * Side, wholeHeight = source.Height / Side * Side;
        float* from = source.Pointer, to = target.Pointer;
        for (nint y = 0; y < wholeHeight; y += Side)
        {
            for (nint x = 0; x < wholeWidth; x += Side)
            {
                Lanes.Transpose<Lanes128>(from + y * source.Width + x, source.Width, to + x * target.Width + y, target.Width);
            }
        }

        for (var y = 0; y < source.Height; y++)
        {
            for (var x = y < wholeHeight ? wholeWidth : 0; x < source.Width; x++)
            {
                target[y, x] = source[x, y];
            }
        }

        return target;
    }
}
