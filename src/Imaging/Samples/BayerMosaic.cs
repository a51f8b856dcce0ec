using System.Numerics;

namespace Deblur.Imaging.Samples;

/// <summary>
/// A sensor's colour filters, one to a pixel. Deblurring a mosaic as grey would mix its colours, so it is interpolated to RGB, and each
/// pixel of the result then takes its own colour back. Kernels, regions and masks stay in the mosaic's own pixels.
/// </summary>
/// <param name="Pattern">The colours of the upright picture's top left four pixels, such as RGGB.</param>
internal sealed record BayerMosaic(string Pattern)
{
    private const string Colours = "RGB";

    private readonly int[] _colours = [.. Pattern.Select(letter => Colours.IndexOf(letter, StringComparison.Ordinal))];

    /// <summary>
    /// Programs disagree on which row a header's pattern starts at. The two greens of a cell are alike, which tells the diagonal that
    /// they are on. Which of the others is red matters only to previews.
    /// </summary>
    public BayerMosaic CheckedAgainst<T>(ReadOnlySpan<T> samples, int width)
        where T : INumber<T>
    {
        double falling = 0, rising = 0;
        for (var row = 0; row + 2 * width <= samples.Length; row += 2 * width)
        {
            for (var at = row; at + 1 < row + width; at += 2)
            {
                falling += Difference(samples[at], samples[at + width + 1]);
                rising += Difference(samples[at + 1], samples[at + width]);
            }
        }

        var (green, other) = Pattern[0] == 'G' ? (falling, rising) : (rising, falling);
        return green > other ? new BayerMosaic(Pattern[2..] + Pattern[..2]) : this;

        static double Difference(T a, T b) =>
            T.IsFinite(a) && T.IsFinite(b) ? Math.Abs(double.CreateTruncating(a) - double.CreateTruncating(b)) : 0;
    }

    /// <summary>Bilinear interpolation, which is good where the picture is blurred. Each pixel keeps its own sample exactly.</summary>
    public T[] ToRgb<T>(ReadOnlySpan<T> samples, int width)
        where T : INumber<T>
    {
        var (rgb, height) = (new T[checked(samples.Length * Colours.Length)], samples.Length / width);
        var rounds = T.IsZero(T.CreateTruncating(0.5));
        Span<(double Sum, int Count)> around = stackalloc (double, int)[Colours.Length];
        for (var at = 0; at < samples.Length; at++)
        {
            var (y, x) = Math.DivRem(at, width);
            around.Clear();
            for (var v = Math.Max(0, y - 1); v <= Math.Min(height - 1, y + 1); v++)
            {
                for (var u = Math.Max(0, x - 1); u <= Math.Min(width - 1, x + 1); u++)
                {
                    var value = double.CreateTruncating(samples[v * width + u]);
                    ref var total = ref around[ColourAt(u, v)];
                    total = double.IsFinite(value) ? (total.Sum + value, total.Count + 1) : total;
                }
            }

            for (var colour = 0; colour < Colours.Length; colour++)
            {
                var mean = around[colour].Sum / around[colour].Count;
                rgb[at * Colours.Length + colour] =
                    colour == ColourAt(x, y) ? samples[at] : T.CreateSaturating(rounds ? Math.Round(mean) : mean);
            }
        }

        return rgb;
    }

    public T[] FromRgb<T>(ReadOnlySpan<T> rgb, int width)
    {
        var samples = new T[rgb.Length / Colours.Length];
        for (var at = 0; at < samples.Length; at++)
        {
            samples[at] = rgb[at * Colours.Length + ColourAt(at % width, at / width)];
        }

        return samples;
    }

    private int ColourAt(int x, int y) => _colours[(y & 1) * 2 + (x & 1)];
}
