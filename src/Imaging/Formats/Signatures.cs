using System.Text;

namespace Deblur.Imaging.Formats;

/// <summary>Tells a file's kind from its first bytes, whatever its name says.</summary>
internal static class Signatures
{
    public const int Length = 1024;

    // The RAW files that are not TIFFs, or not plainly so.
    private static readonly (int Offset, string Mark)[] RawMarks =
    [
        (8, "CR\u0002"), (8, "crx "), (6, "HEAPCCDR"), // Canon
        (0, "IIRO"), (0, "IIRS"), (0, "MMOR"), // Olympus
        (0, "FUJIFILMCCD-RAW"), (0, "IIU\0"), (0, "FOVb"), (0, "\0MRM"), (8, "IIIICwaR"), // Fujifilm, Panasonic, Sigma, Minolta, Phase One
    ];

    private static readonly (int Offset, string Mark, string Kind)[] Others =
    [
        (0, "%PDF", "a PDF document"),
        (0, "%!PS", "PostScript"),
        (8, "M4A ", "a sound file"),
        (8, "WAVE", "a sound file"),
        (0, "ID3", "a sound file"),
        (4, "ftyp", "a video (MP4 or QuickTime)"),
        (4, "moov", "a video (QuickTime)"),
        (8, "AVI ", "a video (AVI)"),
        (0, "\u001AE\u00DF\u00A3", "a video (WebM or Matroska)"),
        (0, "\0\0\u0001\u00BA", "a video (MPEG)"),
        (4, "jP  ", "a JPEG 2000 picture"),
        (0, "\u00FFO\u00FFQ", "a JPEG 2000 picture"),
        (0, "8BPS", "a Photoshop document"),
        (0, "gimp xcf", "a GIMP document"),
        (0, "v/1\u0001", "an OpenEXR picture"),
        (0, "P5\n", "a Netpbm picture"),
        (0, "P6\n", "a Netpbm picture"),
        (0, "\0\0\u0001\0", "a Windows icon"),
        (0, "PK\u0003\u0004", "a ZIP archive or an office document"),
        (0, "\u001F\u008B", "a gzip archive"),
        (0, "\u0093NUMPY", "a NumPy array"),
        (0, "MATLAB 5.0 MAT", "a MATLAB data file"),
        (0, "MATLAB 7.3 MAT", "a MATLAB data file"),
    ];

    /// <summary>The format, if it is one that we read. Most RAW files pass for TIFF here.</summary>
    public static PictureFormat? Identify(ReadOnlySpan<byte> start) => Encoding.Latin1.GetString(start) switch
    {
        ['\xFF', '\xD8', '\xFF', ..] => PictureFormat.Jpeg,
        ['\x89', 'P', 'N', 'G', ..] => PictureFormat.Png,
        var text when text.Has(0, "RIFF") && text.Has(8, "WEBP") => PictureFormat.Webp,
        var text when RawMarks.Any(raw => text.Has(raw.Offset, raw.Mark)) => PictureFormat.Raw,
        var text when text.Has(0, "\u00FF\n") || text.Has(4, "JXL ") => PictureFormat.Jxl,
        var text when text.Has(0, "SIMPLE  =") => PictureFormat.Fits,
        ['I', 'I', '*' or '+', '\0', ..] or ['M', 'M', '\0', '*' or '+', ..] => PictureFormat.Tiff,
        ['G', 'I', 'F', '8', '7' or '9', 'a', ..] => PictureFormat.Gif,
        ['B', 'M', ..] when start.Length > 17 && start[14..18] is [12 or 40 or 52 or 56 or 64 or 108 or 124, 0, 0, 0] => PictureFormat.Bmp,
        var text when text.Has(4, "ftyp") => FromBrands(text[..Math.Min(text[3], text.Length)]),
        _ => null,
    };

    /// <summary>What any other file is, to follow "The file is".</summary>
    public static string Describe(ReadOnlySpan<byte> start)
    {
        var text = Encoding.Latin1.GetString(start);
        return text switch
        {
            "" => "empty",
            _ when Array.Find(Others, other => text.Has(other.Offset, other.Mark)).Kind is { } kind => kind,
            _ when text.Contains("<html", StringComparison.OrdinalIgnoreCase) => "an HTML page",
            _ when text.Contains("<svg", StringComparison.OrdinalIgnoreCase) => "an SVG drawing",
            _ when text.Has(0, "\u00FF\u00FE") || text.All(letter => letter is >= ' ' or '\t' or '\n' or '\r') => "text",
            _ => "not of a known kind",
        };
    }

    private static PictureFormat? FromBrands(string box)
    {
        var brands = box.Chunk(4).Skip(2).Select(brand => new string(brand)).ToList();
        return brands.Exists(brand => brand is "avif" or "avis") ? PictureFormat.Avif
            : brands.Exists(brand => brand is "heic" or "heix" or "heim" or "heis" or "hevc" or "hevx" or "mif1") ? PictureFormat.Heic
            : null;
    }

    private static bool Has(this string text, int offset, string mark) => text.Length >= offset && text.AsSpan(offset).StartsWith(mark);
}
