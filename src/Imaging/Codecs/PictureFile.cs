using NetVips;

namespace Deblur.Imaging;

/// <summary>A file whose header has been read and accepted.</summary>
internal sealed class PictureFile
{
    private readonly ByteSource _bytes;
    private readonly Stream _stream;
    private readonly long _maxPixels;

    private PictureFile(Stream stream, long maxPixels)
    {
        (_bytes, _stream, _maxPixels) = (new ByteSource(stream), stream, maxPixels);
        var start = _bytes.Start(Signatures.Length);
        var format = Signatures.Identify(start) ?? throw Refusals.NotAPicture(Signatures.Describe(start));
        Container = AsDamage(format, () => Container.Read(format, _bytes));
        Refusals.CheckPixels(Container.Width, Container.Height, maxPixels);
        using var loader = new VipsLoader(stream, format, Container.Planes);
        Header = format == PictureFormat.Bmp
            ? BmpHeader()
            : AsDamage(format, () => loader.Load().Then(image => ReadHeader(format, image)));
    }

    public PictureHeader Header { get; }

    /// <summary>In bytes.</summary>
    public long Length => _bytes.Length;

    public Container Container { get; private set; }

    /// <summary>How the stored pixels must be turned, by EXIF's numbers. HEIF's decoders do it themselves.</summary>
    public int Orientation { get; private set; } = 1;

    /// <summary>Whether the samples may be something other than sRGB.</summary>
    public bool NeedsColourManagement { get; private set; }

    public static PictureFile Open(byte[] bytes, long maxPixels) => new(new MemoryStream(bytes, writable: false), maxPixels);

    public static PictureFile Open(Stream stream, long maxPixels) => new(stream, maxPixels);

    /// <summary>Gives the stored pixels to <paramref name="use"/>, which must compute all that it needs and dispose of them.</summary>
    /// <param name="use">May be called a second time, for a file with a harmless quirk.</param>
    public T Read<T>(Func<Image, T> use)
    {
        using var loader = new VipsLoader(_stream, Header.Format, Container.Planes);
        return AsDamage(Header.Format, () => Header.Format switch
        {
            PictureFormat.Heic or PictureFormat.Bmp => use(MagickLoader.Load(_bytes.Bytes(0, _bytes.Length), Header.Format)),
            PictureFormat.Jpeg => Whole(Quirks.Tolerate(failOn => use(loader.Load(failOn)), Quirks.OfJpeg)),
            PictureFormat.Tiff => Quirks.Tolerate(failOn => use(loader.Load(failOn)), _ => Quirks.OfTiff(loader)),
            _ => use(loader.Load()),
        });

        T Whole(T result) => JpegContainer.StoppedEarly(_bytes, loader.Reached) ? throw Refusals.Damaged(Header.Format) : result;
    }

    private static T AsDamage<T>(PictureFormat format, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (VipsException fault) when (format == PictureFormat.Avif && fault.Message.Contains("Security limit exceeded"))
        {
            throw Refusals.Variant("an AVIF past its decoder's limits, such as one of several hundred tiles");
        }
        catch (Exception fault) when (fault is VipsException or EndOfStreamException)
        {
            throw Refusals.Damaged(format);
        }
    }

    private PictureHeader BmpHeader() => Container is { Width: > 0, Height: > 0 }
        ? new PictureHeader((int)Container.Width, (int)Container.Height, PictureFormat.Bmp) { IsLossless = true }
        : throw Refusals.Damaged(PictureFormat.Bmp);

    // libvips reads a HEIC's header too, though it cannot decode the pixels.
    private PictureHeader ReadHeader(PictureFormat format, Image image)
    {
        Refusals.CheckPixels(image.Width, image.Height, _maxPixels);
        if (format is PictureFormat.Avif or PictureFormat.Heic)
        {
            Container = Container with { Exif = image.Blob("exif-data") is { } exif ? Exif.Read(exif) : null };
        }
        else
        {
            Orientation = Container.Exif?.Orientation ?? 1;
        }

        NeedsColourManagement =
            Container.Colours is not null || image.Icc() is not null || image.Interpretation == Enums.Interpretation.Cmyk;
        var (width, height) = Orientations.SwapsSides(Orientation) ? (image.Height, image.Width) : (image.Width, image.Height);
        return new PictureHeader(width, height, format)
        {
            HasAlpha = image.HasAlpha(),
            IsDeep = image.Format != Enums.BandFormat.Uchar,
            IsLossless = Container.IsLossless,
            Pages = Math.Max(Container.Pages, image.Integer("n-pages", 1)),
        };
    }
}
