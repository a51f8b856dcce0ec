using System.Collections.Concurrent;

namespace Deblur.Numerics;

/// <summary>The plan for complex transforms of one length: decimation in frequency, in place. Immutable and shared.</summary>
internal sealed class FftLength
{
    private static readonly ConcurrentDictionary<int, FftLength> Plans = new();
    private static readonly int[] Radices = [8, 5, 4, 3, 2];

    private FftLength(int length)
    {
        Length = length;
        var passes = new List<FftPass>();
        for (var span = length; span > 1; span /= passes[^1].Radix)
        {
            passes.Add(new FftPass(NextRadix(span), span));
        }

        Passes = [.. passes];
        Slots = new int[length];
        Frequencies = new int[length];
        for (var frequency = 0; frequency < length; frequency++)
        {
            var digits = frequency;
            foreach (var pass in passes)
            {
                Slots[frequency] += digits % pass.Radix * (pass.Span / pass.Radix);
                digits /= pass.Radix;
            }

            Frequencies[Slots[frequency]] = frequency;
        }
    }

    public int Length { get; }

    public FftPass[] Passes { get; }

    /// <summary>The index at which the passes leave each frequency: its mixed-radix digit reversal.</summary>
    public int[] Slots { get; }

    /// <summary>The inverse of <see cref="Slots"/>.</summary>
    public int[] Frequencies { get; }

    public static FftLength Of(int length) => IsSupported(length)
        ? Plans.GetOrAdd(length, n => new FftLength(n))
        : throw new ArgumentOutOfRangeException(nameof(length), length, "An FFT's length must be a product of 2, 3 and 5.");

    public static bool IsSupported(int length)
    {
        var rest = length;
        foreach (var radix in Radices)
        {
            while (rest > 1 && rest % radix == 0)
            {
                rest /= radix;
            }
        }

        return length > 1 && rest == 1;
    }

    // 16 is 4 x 4, not 8 x 2: a pass of radix 2 moves all the data for little work.
    private static int NextRadix(int span) => span % 16 == 0 && span % 32 != 0 ? 4 : Radices.First(radix => span % radix == 0);
}

/// <summary>Splits each run of <see cref="Span"/> values into <see cref="Radix"/> shorter transforms.</summary>
internal sealed class FftPass
{
    public FftPass(int radix, int span)
    {
        (Radix, Span) = (radix, span);
        Twiddles = new float[2 * span];
        for (var i = 0; i < span; i++)
        {
            var (sin, cos) = Math.SinCos(2 * Math.PI * (i / radix) * (i % radix) / span);
            (Twiddles[2 * i], Twiddles[2 * i + 1]) = ((float)cos, (float)sin);
        }
    }

    public int Radix { get; }

    public int Span { get; }

    /// <summary>Cosine and sine for each output of each butterfly.</summary>
    public float[] Twiddles { get; }
}
