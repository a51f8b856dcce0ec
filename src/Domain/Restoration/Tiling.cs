namespace Deblur.Restoration;

/// <summary>A part of a picture that is restored alone: all of <paramref name="Seen"/> is read, and <paramref name="Kept"/> is written.</summary>
internal readonly record struct Tile(Region Seen, Region Kept);

/// <summary>Cuts a picture into overlapping tiles, which all use one FFT. The cuts depend on the sizes alone, never on the threads.</summary>
internal sealed class Tiling
{
    // Beyond this far from a tile's edge, the result no longer shows where the edge was.
    private const float OverlapInKernels = 0.6f;
    private const int LeastOverlap = 12;

    // Small tiles stay in the cache, and large ones waste less on their overlap.
    private const int SideInKernels = 9;
    private const int LeastSide = 512;
    private const int MostSide = 1024;

    // Unknown pixels between opposite edges, besides the kernel's reach, so that the prior does not tie them together.
    private const int Gap = 8;

    public Tiling(Region area, Kernel kernel)
    {
        var side = Math.Clamp(SideInKernels * kernel.Size, LeastSide, MostSide);
        var (across, down) = (Cut.Of(area.Width, kernel.Width, side), Cut.Of(area.Height, kernel.Height, side));
        Fft = Fft.Covering(across.Needed, down.Needed);
        Tiles =
        [
            .. from row in down.Spans(Fft.Height)
               from column in across.Spans(Fft.Width)
               select new Tile(
                   new Region(area.X + column.Seen, area.Y + row.Seen, column.SeenLength, row.SeenLength),
                   new Region(area.X + column.Kept, area.Y + row.Kept, column.KeptLength, row.KeptLength)),
        ];
    }

    public Fft Fft { get; }

    public IReadOnlyList<Tile> Tiles { get; }

    private readonly record struct Cut(int Length, int Count, int Overlap, int Padding)
    {
        public int Needed => (Length + 2 * Overlap * (Count - 1) + Count - 1) / Count + Padding;

        public static Cut Of(int length, int kernelSide, int mostSide)
        {
            var cut = new Cut(length, 1, LeastOverlap + (int)(OverlapInKernels * kernelSide), kernelSide + Gap);
            while (cut.Needed > mostSide)
            {
                cut = cut with { Count = cut.Count + 1 };
            }

            return cut;
        }

        // The tiles see as much as the FFT holds, are spread evenly, and meet in the middle of their overlaps.
        public IEnumerable<(int Seen, int SeenLength, int Kept, int KeptLength)> Spans(int fftSide)
        {
            var (length, count, seen) = (Length, Count, Math.Min(Length, fftSide - Padding));
            return Enumerable.Range(0, count).Select(i => (Start(i), seen, Seam(i), Seam(i + 1) - Seam(i)));

            int Start(int i) => (int)((long)i * (length - seen) / Math.Max(1, count - 1));

            int Seam(int i) => i == 0 ? 0 : i == count ? length : (Start(i - 1) + seen + Start(i)) / 2;
        }
    }
}
