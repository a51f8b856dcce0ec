using System.Numerics;
using System.Numerics.Tensors;

namespace Deblur.Restoration;

/// <summary>
/// Finds the streaks of highlights that were far brighter than white, such as a lamp's reflection in glass. A camera clips and compresses
/// such a streak, so it no longer has the kernel's profile. A blur in stored values has no model of that, and would leave dark and coloured
/// echoes beside it. So the streak is treated as unknown, and is kept as it is.
/// </summary>
internal static class Glare
{
    // The stored value from which a pixel's brightest colour counts as clipped.
    private const float Clipped = 0.97f;

    // On a scale where white is 1. What was merely white deconvolves to under 1.3, ringing included.
    private const float FarBeyondWhite = 1.5f;

    // The weight of the Laplacian in the inverse filter. It is high, since only the level of a highlight is wanted, and no detail.
    private const float Ridge = 0.05f;

    // In stored values: a streak is this much brighter than its background.
    private const float StreakContrast = 0.2f;

    // The radius of that background is the kernel's size plus this many pixels.
    private const int LeastBackgroundRadius = 24;

    // A streak has faint ends. A pixel belongs to it if this share of what may have blurred into the pixel also blurred into the streak.
    private const float LeastSharedLight = 0.1f;

    // The radius by which the mask is dilated, in pixels.
    private const int Reach = 2;

    /// <summary>1 on and around such streaks in a tile's colours and 0 elsewhere, or null where there are none.</summary>
    public static Plane? Find(Planes colours, TileBlur blur)
    {
        if (blur.Light == Light.Linear || colours.All.All(colour => colour.Max() < Clipped))
        {
            return null;
        }

        using var brightest = colours[0].Clone();
        colours.ForEach(colour => TensorPrimitives.Max(brightest.Values, colour.Values, brightest.Values));
        using var sources = Sources(brightest, blur);
        if (sources.Max() == 0)
        {
            return null;
        }

        using Plane streaks = brightest.BoxMean(LeastBackgroundRadius + blur.Kernel.Size), near = sources.Dilate(blur.Kernel.Size);
        streaks.Scale(-1);
        streaks.AddScaled(brightest, 1);
        streaks.Threshold(StreakContrast);
        streaks.Multiply(near);
        return WithEnds(streaks, blur);
    }

    // 1 where the scene must have been far brighter than white, beside pixels that clipped.
    private static Plane Sources(Plane brightest, TileBlur blur)
    {
        using Plane scene = brightest.PadPeriodic(blur.Fft.Width, blur.Fft.Height), gain = blur.Transfer.Power();
        gain.AddScaled(blur.Laplacian, Ridge);
        foreach (ref var value in gain.Vectors)
        {
            value = Vector<float>.One / value;
        }

        using var spectrum = blur.Fft.Forward(scene);
        spectrum.Multiply(gain);
        spectrum.SetConjugateProduct(blur.Transfer, spectrum);
        blur.Fft.Inverse(spectrum, scene);
        var sources = scene.Crop(brightest.Bounds);
        sources.Threshold(FarBeyondWhite);

        using var clipped = brightest.Clone();
        clipped.Threshold(Clipped);
        using var nearClipped = clipped.Dilate(blur.Kernel.Size / 2);
        sources.Multiply(nearClipped);
        return sources;
    }

    // Spreads the mask by the kernel's autocorrelation, and so only along the path.
    private static Plane WithEnds(Plane streaks, TileBlur blur)
    {
        using Plane padded = streaks.Crop(new Region(0, 0, blur.Fft.Width, blur.Fft.Height)), power = blur.Transfer.Power();
        using Plane spread = blur.Filtered(padded, power), reached = spread.Crop(streaks.Bounds);
        reached.AddScaled(streaks, 1);
        reached.Threshold(LeastSharedLight);
        return reached.Dilate(Reach);
    }
}
