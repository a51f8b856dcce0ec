using Deblur.Pixels;

namespace Deblur.Restoration;

/// <summary>A tile's blurred values in the light of the blur, at the top left of its FFT's plane, and how far each can be trusted.</summary>
internal sealed class TileObservation : IDisposable
{
    private const int FillReach = 24;

    public TileObservation(Picture picture, Region seen, int colours, TileBlur blur)
    {
        var frame = new Region(0, 0, blur.Fft.Width, blur.Fft.Height);
        using var visible = picture.HasAlpha ? picture.Channel(picture.Colours, seen) : Plane.Filled(seen.Width, seen.Height, 1);
        Values = new Planes(colours, colour =>
        {
            using var values = picture.Channel(colour, seen);
            if (picture.HasAlpha)
            {
                FillTransparent(values, visible);
            }

            if (blur.Light == Light.Linear)
            {
                Srgb.ToLinear(values);
            }

            return values.PadPeriodic(frame.Width, frame.Height);
        });
        Known = visible.Crop(frame);
        Ceiling = blur.Light == Light.Linear ? Srgb.ToLinear(PicturePlanes.ClippedFrom) : float.PositiveInfinity;
    }

    public Planes Values { get; }

    /// <summary>1 where a pixel was seen, and 0 beyond the frame or under transparency.</summary>
    public Plane Known { get; }

    /// <summary>A value from here up says only that the light was at least this bright.</summary>
    public float Ceiling { get; }

    public void Dispose()
    {
        Values.Dispose();
        Known.Dispose();
    }

    // The hidden colour is replaced by that of the visible pixels nearby, so that it has no say even as a starting point.
    private static void FillTransparent(Plane values, Plane alpha)
    {
        using var weighted = values.Clone();
        weighted.Multiply(alpha);
        using Plane sums = weighted.BoxMean(FillReach), shares = alpha.BoxMean(FillReach);
        const float Grey = 0.5f, Doubt = 1e-3f;
        for (var i = 0; i < values.Length; i++)
        {
            values.Values[i] = alpha.Values[i] > 0 ? values.Values[i] : (sums.Values[i] + Doubt * Grey) / (shares.Values[i] + Doubt);
        }
    }
}
