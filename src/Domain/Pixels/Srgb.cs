using System.Numerics;
using System.Runtime.CompilerServices;

namespace Deblur.Pixels;

/// <summary>
/// The sRGB transfer curve (IEC 61966-2-1). It is used for every file, whatever its colour profile: Display P3 has the same curve, and
/// other common ones are close.
/// </summary>
internal static class Srgb
{
    // The slope of the curve's straight segment near black.
    private const float ToeSlope = 12.92f;

    // The linear value at which that segment ends.
    private const float ToeEnd = 0.0031308f;

    // Above it, stored = (1 + Offset)·linear^(1 / Gamma) − Offset.
    private const float Offset = 0.055f, Gamma = 2.4f;

    // Slope approximates the curve by a square root, whose derivative is SlopeAtWhite / √linear.
    private const float SlopeAtWhite = 0.5f;

    // Added to the linear value under that root, to keep the slope finite at black.
    private const float Shadow = 0.002f;

    private static readonly float[] LinearOfSample =
        [.. Enumerable.Range(0, ushort.MaxValue + 1).Select(sample => ToLinear(sample / 65535f))];

    /// <summary>The linear light of each 16-bit sample.</summary>
    public static ReadOnlySpan<float> Table => LinearOfSample;

    private static float ToLinear(float stored) =>
        stored <= ToeSlope * ToeEnd ? stored / ToeSlope : MathF.Pow((stored + Offset) / (1 + Offset), Gamma);

    public static void ToLinear(Plane plane)
    {
        foreach (ref var value in plane.Vectors)
        {
            var curve = Power((value + new Vector<float>(Offset)) / (1 + Offset), Gamma);
            value = Vector.ConditionalSelect(Vector.LessThan(value, new Vector<float>(ToeSlope * ToeEnd)), value / ToeSlope, curve);
        }
    }

    public static void ToStored(Plane plane)
    {
        foreach (ref var value in plane.Vectors)
        {
            var curve = (1 + Offset) * Power(value, 1 / Gamma) - new Vector<float>(Offset);
            value = Vector.ConditionalSelect(Vector.LessThan(value, new Vector<float>(ToeEnd)), ToeSlope * value, curve);
        }
    }

    /// <summary>The approximate derivative of stored values with respect to linear light. It is accurate enough for weighting.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Slope(Vector<float> linear) =>
        new Vector<float>(SlopeAtWhite) / Vector.SquareRoot(Vector.MaxNative(linear, Vector<float>.Zero) + new Vector<float>(Shadow));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Power(Vector<float> value, float exponent) =>
        Vector.Exp(exponent * Vector.Log(Vector.MaxNative(value, new Vector<float>(ToeEnd))));
}
