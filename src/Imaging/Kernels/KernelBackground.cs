namespace Deblur.Imaging.Kernels;

/// <summary>
/// A photographed point of light sits on a level of dark current and stray light, with noise. Over a whole frame these outweigh the
/// point itself, and taken for blur they ruin a restoration.
/// </summary>
/// <param name="Level">The median of the kernel's border.</param>
/// <param name="Noise">The standard deviation about it.</param>
internal sealed record KernelBackground(double Level, double Noise)
{
    private const int LeastSide = 7;

    // In deviations of the noise: what is surely light, what is light where it adjoins some, and the least peak.
    private const double Sure = 4.5, Likely = 2.5, LeastPeak = 6;

    // A background is flat over this share of the kernel. A blur's own wings rise inwards from nearly all of the border.
    private const double LeastFlatShare = 0.4, MostRisingShare = 0.75;

    // Against the light above it, a lesser background does no harm.
    private const double NotableShare = 0.005;

    // The quantile that is one deviation above the median. The lower half may have been cut off at zero.
    private const double OneDeviation = 0.84;

    /// <summary>Null where the weights have no background: a drawn, computed or cleaned kernel.</summary>
    public static KernelBackground? Find(double[] weights, int width)
    {
        var height = weights.Length / width;
        if (Math.Min(width, height) < LeastSide || !weights.All(double.IsFinite))
        {
            return null;
        }

        var border = Enumerable.Range(0, weights.Length)
            .Select(at => (At: at, Inner: Math.Clamp(at / width, 1, height - 2) * width + Math.Clamp(at % width, 1, width - 2)))
            .Where(cell => cell.At != cell.Inner)
            .ToList();
        double[] sorted = [.. border.Select(cell => weights[cell.At]).Order()];
        var level = sorted[sorted.Length / 2];
        var noise = Math.Max(
            sorted[(int)(OneDeviation * sorted.Length)] - level, level - sorted[(int)((1 - OneDeviation) * sorted.Length)]);
        var light = weights.Where(weight => weight - level > Sure * noise).Sum(weight => weight - level);
        var isBackground = weights.Max() - level > LeastPeak * noise
            && weights.Count(weight => Math.Abs(weight - level) <= Sure * noise) >= LeastFlatShare * weights.Length
            && border.Count(cell => weights[cell.Inner] > weights[cell.At]) <= MostRisingShare * border.Count
            && (Math.Abs(level) + noise) * weights.Length > NotableShare * light;
        return isBackground ? new KernelBackground(level, noise) : null;
    }

    /// <summary>The light above the level, and zero wherever there is only noise.</summary>
    public double[] RemoveFrom(double[] weights, int width)
    {
        var above = Array.ConvertAll(weights, weight => weight - Level);
        var result = new double[above.Length];
        var kept = new bool[above.Length];

        // A hot pixel is bright alone, while even the sharpest point has neighbours that share its light.
        var peak = Array.IndexOf(above, above.Max());
        var seeds = Enumerable.Range(0, above.Length).Where(at => above[at] > Sure * Noise && Stands(at, Sure, itself: false));
        var pending = new Stack<int>(seeds.DefaultIfEmpty(peak));
        while (pending.TryPop(out var at))
        {
            if (!kept[at] && (above[at] > Likely * Noise || Stands(at, Likely, itself: true)))
            {
                (kept[at], result[at]) = (true, Math.Max(0, above[at]));
                Around(at).ForEach(pending.Push);
            }
        }

        return result;

        List<int> Around(int at) =>
        [
            .. from y in Enumerable.Range(at / width - 1, 3)
               from x in Enumerable.Range(at % width - 1, 3)
               where x >= 0 && x < width && y >= 0 && y * width < above.Length
               select y * width + x,
        ];

        // Faint, wide light shows only in a sum. No one cell may carry it.
        bool Stands(int at, double deviations, bool itself)
        {
            var cells = Around(at).FindAll(cell => itself || cell != at);
            var most = 2 * Sure * Noise + double.Epsilon;
            return cells.Sum(cell => Math.Min(above[cell], most)) > deviations * Noise * Math.Sqrt(cells.Count);
        }
    }
}
