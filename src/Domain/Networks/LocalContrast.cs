using System.Numerics;

namespace Deblur.Networks;

/// <summary>
/// The networks that measure a blur see a picture over its local contrast, so that a faint edge tells them as much as a strong one.
/// training/recipe/refocus.py has the same constants. Each method returns a new plane.
/// </summary>
internal static class LocalContrast
{
    /// <summary>Their deconvolutions take place in the square of stored values plus this, which is near enough to linear light.</summary>
    public const float BlackLevel = 0.1f;

    // In pixels each way: the detail is what a mean this wide removes.
    private const int DetailReach = 2;

    // In pixels each way: where the contrast is measured.
    private const int ContrastReach = 7;

    // In stored values: contrast that is fainter than this is not raised any further.
    private const float FaintestContrast = 0.004f;

    public static Plane Detail(Plane brightness)
    {
        var detail = brightness.BoxMean(DetailReach);
        detail.Scale(-1);
        detail.AddScaled(brightness, 1);
        return detail;
    }

    /// <summary>The root mean square of the detail nearby.</summary>
    public static Plane Of(Plane detail)
    {
        using var squares = detail.Clone();
        squares.Multiply(detail);
        var contrast = squares.BoxMean(ContrastReach);
        foreach (ref var value in contrast.Vectors)
        {
            value = Vector.SquareRoot(Vector.Abs(value) + new Vector<float>(FaintestContrast * FaintestContrast));
        }

        return contrast;
    }

    /// <summary>The contrast as an input of its own, scaled to be about 1.</summary>
    public static Plane Logarithm(Plane contrast)
    {
        var logarithm = contrast.Clone();
        foreach (ref var value in logarithm.Vectors)
        {
            value = Vector.Log(value) / 2 + new Vector<float>(2);
        }

        return logarithm;
    }

    public static Plane Reciprocal(Plane plane)
    {
        var reciprocal = plane.Clone();
        foreach (ref var value in reciprocal.Vectors)
        {
            value = Vector<float>.One / value;
        }

        return reciprocal;
    }
}
