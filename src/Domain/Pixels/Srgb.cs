using System.Numerics;
using System.Runtime.CompilerServices;

namespace Deblur.Pixels;

/// <summary>The sRGB curve (IEC 61966-2-1), which stands in for every file's own: Display P3 shares it, and the others are close.</summary>
internal static class Srgb
{
    private const float ToeSlope = 12.92f, ToeEnd = 0.0031308f, Offset = 0.055f, Gamma = 2.4f;
    private const float SlopeAtWhite = 0.5f, Shadow = 0.002f;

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

    /// <summary>Roughly the curve's slope at a linear value: enough for weights, and kept finite in the shadows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Slope(Vector<float> linear) =>
        new Vector<float>(SlopeAtWhite) / Vector.SquareRoot(Vector.MaxNative(linear, Vector<float>.Zero) + new Vector<float>(Shadow));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Power(Vector<float> value, float exponent) =>
        Vector.Exp(exponent * Vector.Log(Vector.MaxNative(value, new Vector<float>(ToeEnd))));
}
