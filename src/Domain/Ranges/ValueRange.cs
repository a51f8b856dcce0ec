namespace Deblur.Ranges;

/// <summary>The values of a picture that the stages are to see as black and as white.</summary>
internal readonly record struct ValueRange(double Black, double White)
{
    private const double Top = ushort.MaxValue;

    // An ordinary photograph's brightest sample, and its span, are at least these shares of the range.
    private const double OrdinaryPeak = 0.75, OrdinarySpan = 0.5;

    // The share of the range that is left beyond the samples, since a sharp picture reaches further than its blurred one.
    private const double Margin = 0.1;

    public static ValueRange Full { get; } = new(0, Top);

    public double Span => White - Black;

    /// <summary>What one step of a stretched sample is in the picture's own values.</summary>
    public double Step => Span / Top;

    /// <summary>Whether samples with these extremes use the range as an ordinary photograph does.</summary>
    public bool Suits(double least, double most) => most - Black >= OrdinaryPeak * Span && most - least >= OrdinarySpan * Span;

    /// <summary>The range that makes an ordinary photograph of these samples, whose type's white is <paramref name="white"/>.</summary>
    public static ValueRange For(SampleExtent extent, double white = Top)
    {
        // Data of fewer bits than its file is short of white by a power of two, and is then seen just as at full depth.
        var last = white > 1 ? 1 : 0;
        var levels = (white + last) / Math.Pow(2, Math.Floor(Math.Log2((white + last) / extent.Most)));
        var halved = Math.Max(levels - last, extent.Most);
        var top = extent.IsClipped ? extent.Most : extent.Most >= OrdinaryPeak * halved ? halved : extent.Most / (1 - Margin);
        if (extent.Least >= 0 && new ValueRange(0, top) is var scaled && scaled.Suits(extent.Least, extent.Most))
        {
            return scaled;
        }

        var margin = extent.Span * Margin / (1 - 2 * Margin);
        return new ValueRange(extent.Least - margin, extent.Most + (extent.IsClipped ? 0 : margin));
    }

    public ValueRange Within(ValueRange room) => new(Math.Max(Black, room.Black), Math.Min(White, room.White));

    public ushort Stretch(double value) => ushort.CreateSaturating((value - Black) / Step + 0.5);

    public Picture Stretch(Picture picture, IEnumerable<Stray> strays)
    {
        var table = new ushort[ushort.MaxValue + 1];
        for (var value = 0; value < table.Length; value++)
        {
            table[value] = Stretch(value);
        }

        var samples = picture.Samples.ToArray();
        for (int pixel = 0, colours = picture.Colours; pixel < samples.Length; pixel += picture.Channels)
        {
            for (var i = pixel; i < pixel + colours; i++)
            {
                samples[i] = table[samples[i]];
            }
        }

        foreach (var stray in strays)
        {
            samples[stray.Index] = Stretch(stray.StandIn);
        }

        return new Picture(samples, picture.Width, picture.Height, picture.Channels);
    }
}
