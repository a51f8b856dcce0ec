namespace Deblur.Restoration;

/// <summary>A part of a picture that is restored alone.</summary>
/// <param name="Seen">What is read.</param>
/// <param name="Kept">What is written. Near its edges that is shared with the neighbours.</param>
/// <param name="Across">The tile's share of each column of <paramref name="Kept"/>.</param>
/// <param name="Down">The same for each row. A pixel's share is the product, and the shares of all tiles sum to 1.</param>
internal sealed record Tile(Region Seen, Region Kept, float[] Across, float[] Down);

/// <summary>
/// Cuts a picture into overlapping tiles, which all use one FFT (Hirsch, Sra, Schölkopf and Harmeling 2010). The cuts depend on the sizes
/// alone, never on the threads.
/// </summary>
internal sealed class Tiling
{
    // Tiles overlap by this many kernel sizes, plus LeastOverlap pixels. Further in, the result does not show where a tile ended.
    private const float OverlapInKernels = 0.6f;
    private const int LeastOverlap = 12;

    // A tile's side, in kernel sizes. Small tiles stay in the cache, and large ones waste less on their overlap.
    private const int SideInKernels = 9;

    // In pixels: the least value of that side.
    private const int LeastSide = 512;

    // In pixels: its greatest value.
    private const int MostSide = 896;

    // Memory allows this many pixels of tiles for each thread, so several threads share one of the largest tiles.
    private const int PixelsPerThread = 450_000;

    // Where each tile has a kernel of its own, that may change by this many pixels between neighbours, as far as time allows.
    private const float MostChange = 1;

    // To bound the time, such tiles are at least this many kernel sizes apart, and at least LeastStride pixels.
    private const float LeastStrideInKernels = 2;
    private const int LeastStride = 48;

    // Unknown pixels between opposite edges, besides the kernel's reach, so that the prior does not tie them together.
    private const int Gap = 8;

    public Tiling(Region area, BlurField blur)
    {
        var (width, height) = blur.LargestKernel;
        var size = Math.Max(width, height);
        var side = SideFor(size);
        var stride = Math.Max(MostChange / blur.ChangePerPixel, Math.Max(LeastStride, LeastStrideInKernels * size));
        var (across, down) = (Cut.Of(area.Width, width, side, stride), Cut.Of(area.Height, height, side, stride));
        Fft = Fft.Covering(across.Needed, down.Needed);
        var columns = across.Spans(area.X, Fft.Width);
        Tiles =
        [
            .. from row in down.Spans(area.Y, Fft.Height)
               from column in columns
               select new Tile(
                   new Region(column.Seen, row.Seen, column.SeenLength, row.SeenLength),
                   new Region(column.Kept, row.Kept, column.Shares.Length, row.Shares.Length),
                   column.Shares,
                   row.Shares),
        ];
    }

    public Fft Fft { get; }

    public IReadOnlyList<Tile> Tiles { get; }

    /// <summary>The longest side that a tile may have, with its overlap and padding.</summary>
    public static int SideFor(int kernelSide) => Math.Clamp(SideInKernels * kernelSide, LeastSide, MostSide);

    /// <summary>The most pixels, with overlap and padding, of the tiles that are restored at one time.</summary>
    public static long PixelsAtOnce(int threads) => Math.Max(MostSide * MostSide, (long)threads * PixelsPerThread);

    public int TilesAtOnce(int threads) => (int)Math.Max(1, PixelsAtOnce(threads) / (Fft.Width * Fft.Height));

    /// <summary>What a tile must see beyond what it keeps.</summary>
    public static int OverlapFor(int kernelSide) => LeastOverlap + (int)(OverlapInKernels * kernelSide);

    public static Fft FftFor(Region seen, (int Width, int Height) kernel) =>
        Fft.Covering(seen.Width + kernel.Width + Gap, seen.Height + kernel.Height + Gap);

    private readonly record struct Cut(int Length, int Count, int Overlap, int Padding, bool Varies)
    {
        // Tiles with one kernel keep what they can at the picture's ends. Otherwise each keeps the same, close to its kernel's place.
        public int Needed => Padding + (Varies
            ? Math.Min(Length, (Length + Count - 1) / Count + 2 * Overlap)
            : (Length + 2 * Overlap * (Count - 1) + Count - 1) / Count);

        public static Cut Of(int length, int kernelSide, int mostSide, float mostStride)
        {
            var count = (int)Math.Max(1, Math.Ceiling(length / mostStride));
            var cut = new Cut(length, count, OverlapFor(kernelSide), kernelSide + Gap, float.IsFinite(mostStride));
            while (cut.Needed > mostSide)
            {
                cut = cut with { Count = cut.Count + 1 };
            }

            return cut;
        }

        // The tiles see as much as the FFT holds, and fade into each other over the inner part of their overlaps.
        public (int Seen, int SeenLength, int Kept, float[] Shares)[] Spans(int origin, int fftSide)
        {
            var (length, count, seen, varies) = (Length, Count, Math.Min(Length, fftSide - Padding), Varies);
            var fade = Math.Min(2 * Overlap / 3, Enumerable.Range(0, count).Min(i => Seam(i + 1) - Seam(i)) / 2);
            return [.. Enumerable.Range(0, count).Select(i =>
            {
                int from = Math.Max(0, Seam(i) - fade), to = Math.Min(length, Seam(i + 1) + fade);
                float[] shares = [.. Enumerable.Range(from, to - from).Select(at => Past(i, at) - Past(i + 1, at))];
                return (origin + Start(i), seen, origin + from, shares);
            })];

            int Start(int i) => varies
                ? Math.Clamp((Seam(i) + Seam(i + 1) - seen) / 2, 0, length - seen)
                : (int)((long)i * (length - seen) / Math.Max(1, count - 1));

            int Seam(int i) => varies || i == 0 || i == count ? (int)((long)i * length / count) : (Start(i - 1) + seen + Start(i)) / 2;

            float Past(int seam, int at) =>
                seam == 0 ? 1 : seam == count ? 0 : Math.Clamp(0.5f + (at + 0.5f - Seam(seam)) / (2 * fade), 0, 1);
        }
    }
}
