using System.Numerics;
using Deblur.Pixels;

namespace Deblur.Restoration;

/// <summary>A tile's blurred values, at the top left of its FFT's plane, and how far each can be trusted.</summary>
internal sealed class TileObservation : IDisposable
{
    private const int FillReach = 24;
    private const float FillDoubt = 1e-3f;
    private const float ClippedFrom = 0.96f;
    private const float ClippedSteepness = 2000f;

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

            return values.PadPeriodic(frame.Width, frame.Height);
        });
        Known = visible.Crop(frame);
        Unclipped = Plane.Filled(frame.Width, frame.Height, 1);
        if (blur.Light == Light.Linear)
        {
            FindClipping();
        }

        Opponent.FromRgb(Values);
        if (blur.Light == Light.Linear)
        {
            Srgb.ToLinear(Values[0]);
        }
    }

    /// <summary>Brightness in the light of the blur, and then any colour differences, as stored.</summary>
    public Planes Values { get; }

    /// <summary>1 where a pixel was seen, and 0 beyond the frame or under transparency.</summary>
    public Plane Known { get; }

    /// <summary>Falls from 1 towards 0 where colours were cut off at white, so that a pixel says only "at least this bright".</summary>
    public Plane Unclipped { get; }

    public void Dispose()
    {
        Values.Dispose();
        Known.Dispose();
        Unclipped.Dispose();
    }

    private void FindClipping()
    {
        Span<Vector<float>> unclipped = Unclipped.Vectors, red = Values[0].Vectors;
        Span<Vector<float>> green = Values[Values.Count / 2].Vectors, blue = Values[Values.Count - 1].Vectors;
        for (var i = 0; i < unclipped.Length; i++)
        {
            var lost = Opponent.Brightness(Clipped(red[i]), Clipped(green[i]), Clipped(blue[i]));
            unclipped[i] = Vector<float>.One / (Vector<float>.One + ClippedSteepness * lost * lost);
        }

        static Vector<float> Clipped(Vector<float> value) =>
            Vector.MaxNative(value - new Vector<float>(ClippedFrom), Vector<float>.Zero) / (1 - ClippedFrom);
    }

    // The hidden colour is replaced by that of the visible pixels nearby, so that it has no say even as a starting point.
    private static void FillTransparent(Plane values, Plane alpha)
    {
        using var weighted = values.Clone();
        weighted.Multiply(alpha);
        using Plane sums = weighted.BoxMean(FillReach), shares = alpha.BoxMean(FillReach);
        for (var i = 0; i < values.Length; i++)
        {
            values.Values[i] = alpha.Values[i] > 0 ? values.Values[i] : (sums.Values[i] + FillDoubt / 2) / (shares.Values[i] + FillDoubt);
        }
    }
}
