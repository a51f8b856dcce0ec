using System.Numerics;

namespace Deblur.Pixels;

/// <summary>
/// Converts in place between RGB and YCbCr (Rec. 601, with the colour differences centred on 0). The two colour differences are far
/// smoother than brightness. A single grey plane is left as it is.
/// </summary>
internal static class Opponent
{
    private const float Red = Rec601.Red / 1000f, Green = Rec601.Green / 1000f, Blue = Rec601.Blue / 1000f;

    // Divisors that scale B − Y and R − Y to the range −0.5 to 0.5.
    private const float BlueRange = 2 * (1 - Blue), RedRange = 2 * (1 - Red);

    public static Vector<float> Brightness(Vector<float> red, Vector<float> green, Vector<float> blue) =>
        Red * red + Green * green + Blue * blue;

    public static void FromRgb(Planes planes)
    {
        if (planes.Count == 1)
        {
            return;
        }

        Span<Vector<float>> first = planes[0].Vectors, second = planes[1].Vectors, third = planes[2].Vectors;
        for (var i = 0; i < first.Length; i++)
        {
            Vector<float> red = first[i], blue = third[i], brightness = Brightness(red, second[i], blue);
            (first[i], second[i], third[i]) = (brightness, 1 / BlueRange * (blue - brightness), 1 / RedRange * (red - brightness));
        }
    }

    public static void ToRgb(Planes planes)
    {
        if (planes.Count == 1)
        {
            return;
        }

        Span<Vector<float>> first = planes[0].Vectors, second = planes[1].Vectors, third = planes[2].Vectors;
        for (var i = 0; i < first.Length; i++)
        {
            Vector<float> brightness = first[i], blue = brightness + BlueRange * second[i], red = brightness + RedRange * third[i];
            (first[i], second[i], third[i]) = (red, 1 / Green * (brightness - Red * red - Blue * blue), blue);
        }
    }
}
