using System.Numerics;

namespace Deblur.Ranges;

/// <summary>
/// The change that a restoration made: the picture before and after it, both stretched so that <paramref name="Range"/> fills 16 bits.
/// </summary>
internal sealed record Correction(Picture Before, Picture After, ValueRange Range)
{
    /// <summary>
    /// Adds the change, scaled back, to the original samples. They keep any precision that the 16-bit copy lacked, and stay exact where
    /// nothing changed, as do hot and dead pixels. <paramref name="own"/> gives the sample values that correspond to 0 and 65535 in the
    /// picture before it was stretched.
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
    /// How much one end of the range (<paramref name="limit"/> is 0 or 65535) constrained the restoration, from 0 to 1. It is the larger of
    /// two fractions: that of the squared change towards the limit which ended on it, and that of the samples near the limit which were
    /// left unchanged. The restorer leaves an edge unchanged if it is too steep to be the blur of values within the range.
    /// </summary>
    public double HeldBack(ushort limit)
    {
        // A sample is near the limit if it is within this many 16-bit steps: a third of the range.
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

    /// <summary>
    /// The squared amount by which changed samples lie outside <paramref name="narrower"/>, as a fraction of the total squared change.
    /// </summary>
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
