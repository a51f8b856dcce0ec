using Deblur.Pixels;

namespace Deblur.Methods.Auto;

/// <summary>Makes views of a picture at any scale. A fine view takes only the most telling part, so that no level is costly.</summary>
internal sealed class Pyramid(Subject subject)
{
    private const int CloseSide = 384;
    private const int CloseSideInKernels = 5;

    public int ShorterSide => Math.Min(subject.Area.Width, subject.Area.Height);

    /// <summary>A view large enough to judge a finished kernel.</summary>
    public View CloseView(double scale, Light light, int kernelSize) => View(scale, light, Math.Max(CloseSide, CloseSideInKernels * kernelSize), kernelSize);

    /// <param name="scale">The view's pixels for each of the picture's, at most 1.</param>
    /// <param name="light">Where the light is still to be found, the view is halfway between the two, which suits either well enough.</param>
    /// <param name="side">The side of a square with as many pixels as the view may have.</param>
    /// <param name="kernelSize">The longest side of the kernels to come, in the view's pixels.</param>
    public View View(double scale, Light light, int side, int kernelSize)
    {
        var window = subject.Window((int)(side / scale));

        // Averaging squares is quick but aliases, so it leaves at least a halving to the proper filter.
        var shrink = Math.Max(1, (int)(0.5 / scale));
        using var brightness = Resized(Brightness(window, light, shrink), scale * shrink);
        using var unusable = Resized(subject.Picture.Unusable(window, shrink), scale * shrink);
        return new View(brightness, unusable, kernelSize, (float)scale * subject.Noise);
    }

    private Plane Brightness(Region window, Light light, int shrink)
    {
        var brightness = subject.Picture.Brightness(window, light, shrink);
        if (light == Light.Auto)
        {
            using var linear = subject.Picture.Brightness(window, Light.Linear, shrink);
            brightness.AddScaled(linear, 1);
            brightness.Scale(0.5f);
        }

        return brightness;
    }

    private static Plane Resized(Plane plane, double scale)
    {
        if (scale == 1)
        {
            return plane;
        }

        using (plane)
        {
            return plane.Resize((int)Math.Round(plane.Width * scale), (int)Math.Round(plane.Height * scale));
        }
    }
}
