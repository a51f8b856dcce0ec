namespace Deblur.Pixels;

/// <summary>Reads parts of a <see cref="Picture"/> as planes from 0 to 1.</summary>
internal static class PicturePlanes
{
    // 16-bit samples from this value up count as clipped. It is below white because JPEG ringing leaves clipped areas a little short of it.
    private const int ClippedFrom = (int)(0.98 * ushort.MaxValue);

    // Captions are recognised as near-black pixels beside a hard step. This is the 16-bit value below which a pixel's brightest channel
    // counts as near-black.
    private const int InkUpTo = (int)(0.04 * ushort.MaxValue);

    // The difference between horizontal neighbours, in 16-bit values, above which a step counts as hard.
    private const int InkStep = (int)(0.25 * ushort.MaxValue);

    private const float SampleUnit = 1f / ushort.MaxValue;

    public static Plane Channel(this Picture picture, int channel, Region region)
    {
        var plane = Plane.Uninitialised(region.Width, region.Height);
        for (var y = 0; y < region.Height; y++)
        {
            var samples = picture.Row(region, y);
            var row = plane.Row(y);
            for (int x = 0, i = channel, step = picture.Channels; x < row.Length; x++, i += step)
            {
                row[x] = samples[i] * SampleUnit;
            }
        }

        return plane;
    }

    /// <summary>
    /// The brightness of a region, in which each value is the mean of a square of <paramref name="shrink"/> pixels a side.
    /// </summary>
    public static Plane Brightness(this Picture picture, Region region, Light light = Light.Stored, int shrink = 1)
    {
        var plane = Plane.Zeros(region.Width / shrink, region.Height / shrink);
        using var line = Plane.Uninitialised(region.Width, 1);
        for (var y = 0; y < plane.Height * shrink; y++)
        {
            ReadBrightness(picture.Row(region, y), picture, light, line.Values);
            AddShrunk(plane.Row(y / shrink), line.Values, shrink);
        }

        return plane;
    }

    /// <summary>
    /// For each value of <see cref="Brightness"/>, the fraction of its source pixels that carry no information about the blur: those that
    /// are clipped, transparent, or on the edge of a black caption.
    /// </summary>
    public static Plane Unusable(this Picture picture, Region region, int shrink = 1)
    {
        var plane = Plane.Zeros(region.Width / shrink, region.Height / shrink);
        using var line = Plane.Uninitialised(region.Width, 1);
        int step = picture.Channels, green = picture.Colours / 2, blue = picture.Colours - 1;
        var hasAlpha = picture.HasAlpha;
        for (var y = 0; y < plane.Height * shrink; y++)
        {
            var samples = picture.Row(region, y);
            var row = line.Values;
            for (int x = 0, i = 0, before = -1; x < row.Length; x++, i += step)
            {
                var hidden = hasAlpha && samples[i + step - 1] == 0;
                int brightest = hidden ? -1 : Greater(samples[i], Greater(samples[i + green], samples[i + blue]));
                var lighter = Greater(before, brightest);
                var darker = before + brightest - lighter;
                var ink = lighter - darker > InkStep && darker < InkUpTo && before >= 0;
                row[x] = hidden || brightest >= ClippedFrom || ink ? 1 : 0;
                before = brightest;
            }

            AddShrunk(plane.Row(y / shrink), row, shrink);
        }

        return plane;
    }

    /// <summary>Whether the visible pixels have no colour, however many channels store them.</summary>
    public static bool IsGrey(this Picture picture)
    {
        var samples = picture.Samples.Span;
        for (var i = 0; picture.Colours > 1 && i < samples.Length; i += picture.Channels)
        {
            if ((samples[i] != samples[i + 1] || samples[i] != samples[i + 2]) && !(picture.HasAlpha && samples[i + 3] == 0))
            {
                return false;
            }
        }

        return true;
    }

    // In a loop, Math.Max is compiled to a branch, which noise makes unpredictable.
    private static int Greater(int a, int b) => a - ((a - b) & ((a - b) >> 31));

    private static ReadOnlySpan<ushort> Row(this Picture picture, Region region, int y) =>
        picture.Samples.Span.Slice(((region.Y + y) * picture.Width + region.X) * picture.Channels, region.Width * picture.Channels);

    private static void ReadBrightness(ReadOnlySpan<ushort> samples, Picture picture, Light light, Span<float> row)
    {
        int step = picture.Channels, green = picture.Colours / 2, blue = picture.Colours - 1;
        if (light == Light.Linear)
        {
            var linear = Srgb.Table;
            for (int x = 0, i = 0; x < row.Length; x++, i += step)
            {
                var (r, g, b) = (linear[samples[i]], linear[samples[i + green]], linear[samples[i + blue]]);
                row[x] = (Rec601.Red * r + Rec601.Green * g + Rec601.Blue * b) * 1e-3f;
            }
        }
        else
        {
            for (int x = 0, i = 0; x < row.Length; x++, i += step)
            {
                var (r, g, b) = (samples[i], samples[i + green], samples[i + blue]);
                row[x] = (Rec601.Red * r + Rec601.Green * g + Rec601.Blue * b) * (SampleUnit * 1e-3f);
            }
        }

        // Fully transparent pixels read as black, so that their hidden colour cannot affect the result.
        for (var x = 0; picture.HasAlpha && x < row.Length; x++)
        {
            row[x] = samples[x * step + step - 1] == 0 ? 0 : row[x];
        }
    }

    private static void AddShrunk(Span<float> target, Span<float> line, int shrink)
    {
        if (shrink == 1)
        {
            line.CopyTo(target);
            return;
        }

        var share = 1f / (shrink * shrink);
        for (var x = 0; x < target.Length; x++)
        {
            var sum = 0f;
            foreach (var value in line.Slice(x * shrink, shrink))
            {
                sum += value;
            }

            target[x] += share * sum;
        }
    }
}
