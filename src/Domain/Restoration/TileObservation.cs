using System.Numerics;
using Deblur.Pixels;

namespace Deblur.Restoration;

/// <summary>A tile's blurred values, at the top left of its FFT's plane, and how far each can be trusted.</summary>
internal sealed class TileObservation : IDisposable
{
    // In pixels: the radius over which the result fades into a place that is kept as it is.
    private const int FeatherReach = 1;

    // The stored value above which a colour begins to count as clipped.
    private const float ClippingFadesInFrom = 0.95f;

    // A tile counts as clipped if more than this share of it is.
    private const float NotableClipping = 1e-4f;

    // How fast the trust in a pixel falls with the square of the share of its brightness that is clipped.
    private const float ClippedSteepness = 2000f;

    /// <param name="picture">The blurred picture.</param>
    /// <param name="seen">The tile.</param>
    /// <param name="part">How much of each of its pixels the blur covers; null for all.</param>
    /// <param name="colours">1 for a grey picture, however it is stored.</param>
    /// <param name="blur">The tile's.</param>
    /// <param name="run">For cancellation.</param>
    public TileObservation(Picture picture, Region seen, Plane? part, int colours, TileBlur blur, RunContext run)
    {
        using var channels = new Planes(colours, colour => picture.Channel(colour, seen));
        using var known = picture.HasAlpha ? picture.Channel(picture.Colours, seen) : Plane.Filled(seen.Width, seen.Height, 1);
        Changeable = part?.Clone() ?? Plane.Filled(seen.Width, seen.Height, 1);
        if (picture.HasAlpha)
        {
            Unknowns.Fill(channels, known);
        }

        if (part is not null)
        {
            using var inside = part.Clone();
            inside.Threshold(0.5f);
            known.Multiply(inside);
            Unknowns.Fill(channels, inside);
        }

        Exclude(Overlays.Find(channels, blur), channels, known);
        var frame = new Region(0, 0, blur.Fft.Width, blur.Fft.Height);
        Input = channels.Map(channel => channel.PadPeriodic(frame.Width, frame.Height));
        Opponent.FromRgb(Input);
        using var nearLamps = LampLayer.Surroundings(channels, blur.Kernel.Size);
        if (nearLamps is not null)
        {
            Lamps = new LampLayer(channels, known, nearLamps, blur, run);
            Unknowns.Fill(channels, known, partly: true);
        }

        Exclude(Lamps is null ? Glare.Find(channels, blur) : null, channels, known);
        using var unclipped = blur.Light == Light.Linear ? FindUnclipped(channels) : Plane.Filled(seen.Width, seen.Height, 1);
        IsClipped = unclipped.Mean() < 1 - NotableClipping;
        Opponent.FromRgb(channels);
        blur.ToLight(channels[0]);
        Exclude(Lamps is null ? ImpossibleEdges.Find(channels[0], blur) : null, channels, known);

        Values = channels.Map(channel => channel.PadPeriodic(frame.Width, frame.Height));
        (Known, Unclipped) = (known.Crop(frame), unclipped.Crop(frame));
    }

    /// <summary>Brightness and any colour differences, as stored, with the lamps' streaks.</summary>
    public Planes Input { get; }

    /// <summary>Brightness in the light of the blur, and then any colour differences, as stored. The lamps have been taken out.</summary>
    public Planes Values { get; }

    /// <summary>
    /// 1 where a pixel was seen, and 0 beyond the frame, under transparency or a streak, and where the blur did not reach.
    /// </summary>
    public Plane Known { get; }

    /// <summary>Falls from 1 towards 0 where colours were cut off at white, so that a pixel says only "at least this bright".</summary>
    public Plane Unclipped { get; }

    public bool IsClipped { get; }

    public LampLayer? Lamps { get; }

    /// <summary>How far the result may replace each pixel, from 0 to 1, in a plane without the FFT's padding.</summary>
    public Plane Changeable { get; }

    public void Dispose() => Array.ForEach<IDisposable?>([Input, Values, Known, Unclipped, Changeable, Lamps], part => part?.Dispose());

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

    // Makes a mask's pixels unknown, keeps them as they are, and disposes of it. What is transparent is replaced all the same, so that
    // its hidden colour has no say in the result.
    private void Exclude(Plane? mask, Planes channels, Plane known)
    {
        using var clear = mask;
        if (clear is null)
        {
            return;
        }

        using var free = clear.BoxMean(FeatherReach);
        free.Multiply(known);
        free.Scale(-1, 1);
        Changeable.Multiply(free);
        clear.Scale(-1, 1);
        known.Multiply(clear);
        Unknowns.Fill(channels, known);
    }
}
