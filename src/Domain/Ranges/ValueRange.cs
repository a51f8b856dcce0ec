namespace Deblur.Ranges;

/// <summary>The two sample values that are mapped to black and to white when a picture is stretched for processing.</summary>
internal readonly record struct ValueRange(double Black, double White)
{
    private const double Top = ushort.MaxValue;

    // A picture needs no stretching only if its brightest sample reaches this fraction of the range.
    private const double OrdinaryPeak = 0.75;

    // Its samples must also span at least this fraction of the range.
    private const double OrdinarySpan = 0.5;

    // The fraction of the stretched range that is left free beyond the extreme samples, since a restored picture has more contrast than its
    // blurred input.
    private const double Margin = 0.1;

    public static ValueRange Full { get; } = new(0, Top);

    public double Span => White - Black;

    /// <summary>The size of one 16-bit step of the stretched picture, in the original values.</summary>
    public double Step => Span / Top;

    /// <summary>Whether samples with these extremes use the range as an ordinary photograph does.</summary>
    public bool Suits(double least, double most) => most - Black >= OrdinaryPeak * Span && most - least >= OrdinarySpan * Span;

    /// <summary>
    /// The range that stretches these samples to the contrast of an ordinary photograph. <paramref name="white"/> is the nominal white of
    /// their data type.
    /// </summary>
    public static ValueRange For(SampleExtent extent, double white = Top)
    {
        // Data with fewer bits than its file, such as 12 in 16, falls short of white by a power of two. Scaling by exactly that power makes
        // it look as it would at full depth.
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
