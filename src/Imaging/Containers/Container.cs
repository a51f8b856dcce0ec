namespace Deblur.Imaging;

/// <summary>What a file's structure says that its decoder does not tell us, or tells only after reserving memory.</summary>
/// <param name="Width">As declared, before any turning.</param>
/// <param name="Height">As declared, before any turning.</param>
internal sealed record Container(long Width, long Height)
{
    /// <summary>The most chunks or segments that are looked through, which bounds the time that a header takes.</summary>
    public const int MostParts = 100_000;

    public bool IsLossless { get; init; }

    public int Pages { get; init; } = 1;

    public Exif? Exif { get; init; }

    /// <summary>Colours that the file describes in numbers and not by an ICC profile; null for sRGB.</summary>
    public ColourSpace? Colours { get; init; }

    /// <summary>A PNG's chunks that describe <see cref="Colours"/>, whole.</summary>
    public byte[] PngColourChunks { get; init; } = [];

    public TiffPlanes? Planes { get; init; }

    public static Container Read(PictureFormat format, ByteSource file) => format switch
    {
        PictureFormat.Jpeg => JpegContainer.Read(file),
        PictureFormat.Png => PngContainer.Read(file),
        PictureFormat.Webp => WebpContainer.Read(file.LittleEndian),
        PictureFormat.Tiff => TiffContainer.Read(file),
        PictureFormat.Avif or PictureFormat.Heic => HeifContainer.Read(file),
        PictureFormat.Gif => new Container(file.LittleEndian.Number(6, 2), file.LittleEndian.Number(8, 2)) { IsLossless = true },
        _ => ReadBmp(file.LittleEndian),
    };

    private static Container ReadBmp(ByteSource file)
    {
        const int OldestHeader = 12;
        if (file.Number(14, 4) == OldestHeader)
        {
            return new Container(file.Number(18, 2), file.Number(20, 2)) { IsLossless = true };
        }

        // A negative height means that the rows run from the top.
        return file.Number(30, 4) is 4 or 5
            ? throw Refusals.Variant("a BMP that wraps a JPEG or a PNG")
            : new Container(file.Number(18, 4), Math.Abs((long)(int)file.Number(22, 4))) { IsLossless = true };
    }
}
