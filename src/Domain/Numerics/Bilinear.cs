namespace Deblur.Numerics;

/// <summary>Reads and writes a plane between its pixels.</summary>
internal static class Bilinear
{
    /// <summary>The value at a place. Edges repeat beyond the plane.</summary>
    public static float Sample(this Plane plane, float x, float y)
    {
        (x, y) = (Math.Clamp(x, 0, plane.Width - 1), Math.Clamp(y, 0, plane.Height - 1));
        int left = (int)x, top = (int)y, right = Math.Min(left + 1, plane.Width - 1), bottom = Math.Min(top + 1, plane.Height - 1);
        return float.Lerp(
            float.Lerp(plane[left, top], plane[right, top], x - left), float.Lerp(plane[left, bottom], plane[right, bottom], x - left), y - top);
    }

    /// <summary>The adjoint of <see cref="Sample"/>: shares an amount among the four pixels round a place, all of which must exist.</summary>
    public static void Spread(this Plane plane, float x, float y, float amount)
    {
        int left = (int)x, top = (int)y;
        float across = x - left, lower = amount * (y - top), upper = amount - lower;
        plane[left, top] += upper * (1 - across);
        plane[left + 1, top] += upper * across;
        plane[left, top + 1] += lower * (1 - across);
        plane[left + 1, top + 1] += lower * across;
    }
}
