using System.Numerics;
using System.Runtime.CompilerServices;

namespace Deblur.Ranges;

/// <summary>A hot or dead sample: its index, and the median of its neighbours, which stands in for it.</summary>
internal readonly record struct Stray(int Index, double StandIn);

/// <summary>The range of a picture's colour samples, ignoring hot, dead and transparent pixels, and values that are not finite.</summary>
/// <param name="Least">The darkest sample.</param>
/// <param name="Most">The brightest sample.</param>
/// <param name="IsClipped">Whether samples pile up at <paramref name="Most"/>, which is then the sensor's white.</param>
/// <param name="Strays">The hot and dead samples: isolated values far outside the range of the rest.</param>
internal sealed record SampleExtent(double Least, double Most, bool IsClipped, IReadOnlyList<Stray> Strays)
{
    // A value counts towards the provisional range only if this many of its eight neighbours reach it too. A pixel in a streak one pixel
    // wide has two such neighbours, whereas one of a pair of hot pixels has only one.
    private const int Witnesses = 2;

    // A hot or dead sample must lie outside the provisional range by more than this fraction of that range's span.
    private const double StrayDistance = 0.5;

    // Its neighbours must also be flat: from second lowest to second highest, they span less than this fraction of its height above them
    // (or its depth below them).
    private const double StraySpill = 0.1;

    // The picture counts as clipped only if at least this many samples have the highest value.
    private const int LeastPile = 6;

    // The highest value must also be at least this many times as frequent as the next highest.
    private const int PileRatio = 3;

    public double Span => Most - Least;

    /// <param name="samples">Laid out as in a <see cref="Picture"/>.</param>
    /// <param name="width">Pixels in a row.</param>
    /// <param name="channels">Samples in a pixel.</param>
    /// <param name="enough">
    /// An optional early exit, called with the lowest and highest values so far. If it returns true, the result is null.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static SampleExtent? Of<T>(ReadOnlySpan<T> samples, int width, int channels, Func<double, double, bool>? enough = null)
        where T : INumber<T>
    {
        var grid = new Grid<T>(samples, width, channels);
        Span<double> buffer = stackalloc double[8];
        double least = double.PositiveInfinity, most = double.NegativeInfinity;
        for (var i = 0; i < samples.Length; i++)
        {
            var value = double.CreateTruncating(samples[i]);
            if ((value < least || value > most) && grid.Counts(i) && grid.Around(i, buffer) is { Length: >= Witnesses } around)
            {
                least = Math.Min(least, Math.Max(value, around[Witnesses - 1]));
                most = Math.Max(most, Math.Min(value, around[^Witnesses]));
                if (enough?.Invoke(least, most) == true)
                {
                    return null;
                }
            }
        }

        return WithLoneSamples(grid, least, most);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static SampleExtent WithLoneSamples<T>(Grid<T> grid, double witnessedLeast, double witnessedMost)
        where T : INumber<T>
    {
        var reach = StrayDistance * (witnessedMost - witnessedLeast);
        var (low, high) = reach >= 0 ? (witnessedLeast - reach, witnessedMost + reach) : (double.MinValue, double.MaxValue);
        Span<double> buffer = stackalloc double[8];
        List<Stray> strays = [];
        var least = double.PositiveInfinity;
        (double Value, int Count) top = (double.NegativeInfinity, 0), next = top;
        for (var i = 0; i < grid.Samples.Length; i++)
        {
            var value = double.CreateTruncating(grid.Samples[i]);
            if (!(value < least || value >= next.Value) || !grid.Counts(i))
            {
                continue;
            }

            if ((value < low || value > high) && grid.Around(i, buffer) is { Length: >= Witnesses } around && StandsAlone(value, around))
            {
                strays.Add(new Stray(i, around[around.Length / 2]));
                continue;
            }

            least = Math.Min(least, value);
            (top, next) = value > top.Value ? ((value, 1), top)
                : value == top.Value ? ((value, top.Count + 1), next)
                : value > next.Value ? (top, (value, 1))
                : (top, (next.Value, next.Count + (value == next.Value ? 1 : 0)));
        }

        return top.Count == 0
            ? new SampleExtent(0, 0, false, [])
            : new SampleExtent(least, top.Value, top.Count >= Math.Max(LeastPile, PileRatio * next.Count), strays);
    }

    // Tells a sensor defect from a star: light that came through a lens, however well focused, also raises the pixels beside it.
    private static bool StandsAlone(double value, ReadOnlySpan<double> around) => value > around[around.Length / 2]
        ? around[^Witnesses] - around[Witnesses - 1] < StraySpill * (value - around[0])
        : around[^Witnesses] - around[Witnesses - 1] < StraySpill * (around[^1] - value);

    private readonly ref struct Grid<T>(ReadOnlySpan<T> samples, int width, int channels)
        where T : INumber<T>
    {
        public ReadOnlySpan<T> Samples { get; } = samples;

        /// <summary>Whether a sample is finite, and is a colour (not the alpha) of a pixel that is not fully transparent.</summary>
        public bool Counts(int index)
        {
            var alpha = channels % 2 == 0 ? index | (channels - 1) : -1;
            return T.IsFinite(Samples[index]) && (alpha < 0 || (index != alpha && !T.IsZero(Samples[alpha])));
        }

        /// <summary>The same colour of the neighbouring pixels, in rising order.</summary>
        public Span<double> Around(int index, Span<double> buffer)
        {
            var (column, count) = (index / channels % width, 0);
            for (var down = -1L; down <= 1; down++)
            {
                for (var across = column == 0 ? 0 : -1; across <= (column == width - 1 ? 0 : 1); across++)
                {
                    var at = index + (down * width + across) * channels;
                    if (at != index && at >= 0 && at < Samples.Length && Counts((int)at))
                    {
                        buffer[count++] = double.CreateTruncating(Samples[(int)at]);
                    }
                }
            }

            buffer[..count].Sort();
            return buffer[..count];
        }
    }
}
