namespace Deblur.Imaging;

/// <summary>The pages of a TIFF, without its thumbnails, masks and reduced copies.</summary>
/// <param name="Pages">At least one.</param>
/// <param name="IsCutOff">Whether the last page points to another, which is not there.</param>
internal sealed record TiffStack(IReadOnlyList<TiffDirectory> Pages, bool IsCutOff)
{
    private const int ReducedOrMask = 0b101;

    public double Pixels { get; } = Pages.Sum(page => (double)(page.Number(TiffTag.Width) ?? 0) * (page.Number(TiffTag.Height) ?? 0));

    public static TiffStack Read(ByteSource file)
    {
        List<TiffDirectory> all = [TiffDirectory.TryRead(file) ?? throw new EndOfStreamException()];
        var visited = new HashSet<long>();

        // Directories that overlap could take far longer to read than the file's size suggests.
        for (var room = file.Length; room > 0 && all.Count < Container.MostParts && all[^1].Next(visited) is { } next; room -= next.Length)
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
}
