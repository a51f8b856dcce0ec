using System.Numerics;
using Deblur.Pixels;

namespace Deblur.Restoration;

/// <summary>A tile's blurred values, at the top left of its FFT's plane, and how far each can be trusted.</summary>
internal sealed class TileObservation : IDisposable
{
    private const int FillReach = 12;
    private const float FillDoubt = 1e-3f;
    private const float ClippingFadesInFrom = 0.95f;
    private const float NotableClipping = 1e-4f;
    private const float ClippedSteepness = 2000f;

    public TileObservation(Picture picture, Region seen, int colours, TileBlur blur)
    {
        var frame = new Region(0, 0, blur.Fft.Width, blur.Fft.Height);
        using var channels = new Planes(colours, colour => picture.Channel(colour, seen));
        using var known = picture.HasAlpha ? picture.Channel(picture.Colours, seen) : Plane.Filled(seen.Width, seen.Height, 1);
        if (picture.HasAlpha)
        {
            channels.ForEach(channel => FillUnknown(channel, known));
        }

        using var unclipped = blur.Light == Light.Linear ? FindUnclipped(channels) : Plane.Filled(seen.Width, seen.Height, 1);
        IsClipped = unclipped.Mean() < 1 - NotableClipping;
        Opponent.FromRgb(channels);
        if (blur.Light == Light.Linear)
        {
            Srgb.ToLinear(channels[0]);
        }

        Intruding = blur.ImpossibleEdges.Find(channels[0]);
        if (Intruding is not null)
        {
            using var clear = Intruding.Clone();
            clear.Scale(-1, 1);
            known.Multiply(clear);
            channels.ForEach(channel => FillUnknown(channel, known));
        }

        Values = channels.Map(channel => channel.PadPeriodic(frame.Width, frame.Height));
        (Known, Unclipped) = (known.Crop(frame), unclipped.Crop(frame));
    }

    /// <summary>Brightness in the light of the blur, and then any colour differences, as stored.</summary>
    public Planes Values { get; }

    /// <summary>1 where a pixel was seen, and 0 beyond the frame, under transparency and in <see cref="Intruding"/>.</summary>
    public Plane Known { get; }

    /// <summary>Falls from 1 towards 0 where colours were cut off at white, so that a pixel says only "at least this bright".</summary>
    public Plane Unclipped { get; }

    public bool IsClipped { get; }

    /// <summary>What <see cref="ImpossibleEdges"/> found, in a plane without the FFT's padding.</summary>
    public Plane? Intruding { get; }

    public void Dispose()
    {
        Values.Dispose();
        Known.Dispose();
        Unclipped.Dispose();
        Intruding?.Dispose();
    }

    private static Plane FindUnclipped(Planes colours)
    {
        var result = colours[0].Like();
        Span<Vector<float>> unclipped = result.Vectors, red = colours[0].Vectors;
        Span<Vector<float>> green = colours[colours.Count / 2].Vectors, blue = colours[colours.Count - 1].Vectors;
        for (var i = 0; i < unclipped.Length; i++)
        {
            var lost = Opponent.Brightness(Clipped(red[i]), Clipped(green[i]), Clipped(blue[i]));
            unclipped[i] = Vector<float>.One / (Vector<float>.One + ClippedSteepness * lost * lost);
        }

        return result;

        static Vector<float> Clipped(Vector<float> value) =>
            Vector.MaxNative(value - new Vector<float>(ClippingFadesInFrom), Vector<float>.Zero) / (1 - ClippingFadesInFrom);
    }

    // An unknown value is replaced by the known ones nearby, or far from any by their mean, so that it has no say even as a start.
    private static void FillUnknown(Plane values, Plane known)
    {
        using var weighted = values.Clone();
        weighted.Multiply(known);
        using Plane nearSums = weighted.BoxMean(FillReach), nearShares = known.BoxMean(FillReach);
        Vector<float> doubt = new(FillDoubt), mean = new((float)(weighted.Sum() / (known.Sum() + FillDoubt)));
        Span<Vector<float>> value = values.Vectors, trust = known.Vectors, sums = nearSums.Vectors, shares = nearShares.Vectors;
        for (var i = 0; i < value.Length; i++)
        {
            var filled = (sums[i] + doubt * mean) / (shares[i] + doubt);
            value[i] = Vector.ConditionalSelect(Vector.GreaterThan(trust[i], Vector<float>.Zero), value[i], filled);
        }
    }
}
