using Deblur.Imaging.Binary;
using Deblur.Imaging.Formats;

namespace Deblur.Imaging.Tiff;

/// <summary>The pages of a TIFF, without its thumbnails, masks and reduced copies.</summary>
/// <param name="Pages">At least one.</param>
/// <param name="IsCutOff">Whether the last page points to another, which is not there.</param>
internal sealed record TiffStack(IReadOnlyList<TiffDirectory> Pages, bool IsCutOff)
{
    private const int ReducedOrMask = 0b101;
    private const int Palette = 3;

    public double Pixels { get; } = Pages.Sum(PixelsOf);

    public StackSize Size { get; } = new(Pages.Max(PixelsOf), Pages.Sum(page => PixelsOf(page) * BytesPerPixel(page)));

    /// <summary>The narrowest, the lowest, the largest and the most oblong pages. What fits these fits all.</summary>
    public IReadOnlyList<PageSize> ExtremePages { get; } = Extremes([.. Pages.Select(UprightSize)]);

    public static TiffStack Read(ByteSource file)
    {
        List<TiffDirectory> all = [TiffDirectory.TryRead(file) ?? throw new EndOfStreamException()];
        var visited = new HashSet<long>();

        // Directories that overlap could take far longer to read than the file's size suggests.
        for (var room = file.Length; room > 0 && all.Count < ReadLimits.MostParts && all[^1].Next(visited) is { } next; room -= next.Length)
        {
            if (!next.Has(TiffTag.Width))
            {
                break;
            }

            all.Add(next);
        }

        var pages = all.FindAll(page => ((page.Number(TiffTag.SubfileType) ?? 0) & ReducedOrMask) == 0);
        return new TiffStack(pages.Count > 0 ? pages : all[..1], !all[^1].IsLast);
    }

    private static PageSize UprightSize(TiffDirectory page, int index)
    {
        var (width, height) = (Side(TiffTag.Width), Side(TiffTag.Height));
        return page.Number(TiffTag.Orientation) is >= 5 and <= 8 ? new(index, height, width) : new(index, width, height);

        int Side(ushort tag) => (int)Math.Clamp(page.Number(tag) ?? 1, 1, int.MaxValue);
    }

    private static PageSize[] Extremes(PageSize[] sizes)
    {
        Func<PageSize, double>[] measures = [size => size.Width, size => size.Height, size => (double)size.Width / size.Height];
        return [.. measures.SelectMany(by => new[] { sizes.MinBy(by), sizes.MaxBy(by) }).Distinct().OrderBy(size => size.Index)];
    }

    private static double PixelsOf(TiffDirectory page) => (double)(page.Number(TiffTag.Width) ?? 0) * (page.Number(TiffTag.Height) ?? 0);

    // A palette becomes RGB, and no sample has more than 64 bits.
    private static double BytesPerPixel(TiffDirectory page) =>
        (page.Number(TiffTag.Photometric) == Palette ? 3 : Math.Clamp(page.Number(TiffTag.SamplesPerPixel) ?? 1, 1, ushort.MaxValue))
        * Math.Ceiling(Math.Clamp(page.Number(TiffTag.BitsPerSample) ?? 1, 1, 64) / 8.0);
}
