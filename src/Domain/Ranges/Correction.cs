using System.Numerics;

namespace Deblur.Ranges;

/// <summary>What a restoration did to a picture that was stretched over <paramref name="Range"/>.</summary>
internal sealed record Correction(Picture Before, Picture After, ValueRange Range)
{
    /// <summary>
    /// Adds the change to the picture's own samples, whose black and white in the unstretched picture are <paramref name="own"/>.
    /// So they keep whatever precision the stretch lacked, and stay exact where nothing changed.
    /// </summary>
    public void AddTo<T>(Span<T> samples, IEnumerable<Stray> strays, ValueRange own)
        where T : INumber<T>
    {
        List<(int Index, T Value)> kept = [];
        foreach (var stray in strays)
        {
            kept.Add((stray.Index, samples[stray.Index]));
        }

        ReadOnlySpan<ushort> before = Before.Samples.Span, after = After.Samples.Span;
        var (unit, whole) = (own.Step * Range.Step, T.IsZero(T.CreateTruncating(0.5)));
        var (black, white) = (own.Black + own.Step * Range.Black, own.Black + own.Step * Range.White);
        for (var i = 0; i < samples.Length; i++)
        {
            if (after[i] != before[i] && T.IsFinite(samples[i]))
            {
                var value = Math.Clamp(double.CreateTruncating(samples[i]) + (after[i] - before[i]) * unit, black, white);
                samples[i] = T.CreateSaturating(whole ? Math.Round(value) : value);
            }
        }

        foreach (var (index, value) in kept)
        {
            samples[index] = value;
        }
    }

    /// <summary>
    /// From 0 to 1, how much the range's end at <paramref name="limit"/> held the restoration back: the share of the change towards it
    /// that ran into it, or the share of the samples near it that were left alone, as too steep for anything within the range to make.
    /// </summary>
    public double HeldBack(ushort limit)
    {
        const int Near = ushort.MaxValue / 3;
        ReadOnlySpan<ushort> before = Before.Samples.Span, after = After.Samples.Span;
        double towards = 1, stopped = 0, near = 1, untouched = 0;
        for (var pixel = 0; pixel < after.Length; pixel += Before.Channels)
        {
            for (var i = pixel; i < pixel + Before.Colours; i++)
            {
                double distance = Math.Abs(limit - before[i]), gain = Math.Max(0, distance - Math.Abs(limit - after[i]));
                (towards, stopped) = (towards + gain * gain, stopped + (after[i] == limit ? gain * gain : 0));
                if (distance is > 0 and < Near)
                {
                    (near, untouched) = (near + 1, untouched + (after[i] == before[i] ? 1 : 0));
                }
            }
        }

        return Math.Max(stopped / towards, untouched / near);
    }

    /// <summary>The share of the change that <paramref name="narrower"/> would have cut off.</summary>
    public double Beyond(ValueRange narrower)
    {
        ReadOnlySpan<ushort> before = Before.Samples.Span, after = After.Samples.Span;
        var (black, white) = (Range.Stretch(narrower.Black), Range.Stretch(narrower.White));
        double all = 1, cut = 0;
        for (var i = 0; i < after.Length; i++)
        {
            double change = after[i] - before[i], excess = change == 0 ? 0 : after[i] - Math.Clamp(after[i], black, white);
            (all, cut) = (all + change * change, cut + excess * excess);
        }

        return cut / all;
    }
}
