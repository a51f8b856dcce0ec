using Deblur.Imaging.Binary;
using Deblur.Imaging.Containers;
using Deblur.Imaging.Fits;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Libvips;
using Deblur.Imaging.Metadata;
using Deblur.Imaging.Raw;
using Deblur.Imaging.Tiff;
using NetVips;

namespace Deblur.Imaging.Codecs;

/// <summary>A file whose header has been read and accepted. Of a TIFF, it stands for one page.</summary>
internal sealed class PictureFile
{
    private PictureFile(Stream stream, long maxPixels, PictureFormat format, TiffStack? stack, int page)
    {
        (Bytes, Stream, MaxPixels, Stack) = (new ByteSource(stream), stream, maxPixels, stack);
        Container = Refusals.AsDamage(format, () => ReadContainer(format, page));
        Refusals.CheckPixels(Container.Width, Container.Height, maxPixels);
        Orientation = Container.Orientation ?? Container.Exif?.Orientation ?? 1;
        var isKnown = Container.IsPacked || format is PictureFormat.Bmp or PictureFormat.Jxl or PictureFormat.Fits or PictureFormat.Raw;
        Header = Refusals.AsDamage(format, () => isKnown ? Describe(format, Container) : ReadHeader(format));
    }

    public PictureHeader Header { get; }

    public Stream Stream { get; }

    public ByteSource Bytes { get; }

    public long MaxPixels { get; }

    /// <summary>All of the file. It is not copied where it was opened from memory.</summary>
    public byte[] Whole => Stream is MemoryStream memory && memory.TryGetBuffer(out var held) && held.Count == held.Array!.Length
        ? held.Array
        : Bytes.All();

    /// <summary>In bytes.</summary>
    public long Length => Bytes.Length;

    public Container Container { get; private set; }

    /// <summary>Null unless the file is a TIFF.</summary>
    public TiffStack? Stack { get; }

    /// <summary>How the stored pixels must be turned, by EXIF's numbers.</summary>
    public int Orientation { get; }

    /// <summary>Whether the samples may be something other than sRGB.</summary>
    public bool NeedsColourManagement { get; private set; }

    /// <summary>For a JPEG with a harmless fault that has been read, a copy without it.</summary>
    public byte[]? Mended { get; set; }

    public static PictureFile Open(byte[] bytes, long maxPixels) =>
        Open(new MemoryStream(bytes, 0, bytes.Length, writable: false, publiclyVisible: true), maxPixels);

    public static PictureFile Open(Stream stream, long maxPixels)
    {
        var bytes = new ByteSource(stream);
        var start = bytes.Start(Signatures.Length);
        var format = Signatures.Identify(start) ?? throw Refusals.NotAPicture(Signatures.Describe(start));
        format = format == PictureFormat.Tiff && TiffContainer.IsCameraRaw(bytes) ? PictureFormat.Raw : format;
        var stack = format == PictureFormat.Tiff ? Refusals.AsDamage(format, () => TiffStack.Read(bytes)) : null;
        return new PictureFile(stream, maxPixels, format, stack, 0);
    }

    public PictureFile Page(int index) => index == 0 ? this : new(Stream, MaxPixels, Header.Format, Stack, index);

    private Container ReadContainer(PictureFormat format, int page) => format switch
    {
        PictureFormat.Jpeg => JpegContainer.Read(Bytes),
        PictureFormat.Png => PngContainer.Read(Bytes),
        PictureFormat.Webp => WebpContainer.Read(Bytes.LittleEndian),
        PictureFormat.Tiff => TiffContainer.Read(Stack!.Pages[page], Bytes) with
        {
            Pages = Stack.Pages is [var only] ? TiffDescription.PicturesUnder(only, Bytes) : Stack.Pages.Count,
        },
        PictureFormat.Avif or PictureFormat.Heic => HeifContainer.Read(Bytes),
        PictureFormat.Jxl => JxlContainer.Read(Bytes, MagickLoader.DescribeJxl),
        PictureFormat.Fits => Container.OfFits(FitsImage.Read(Bytes), Length),
        PictureFormat.Raw => RawFile.Describe(Stream, MaxPixels),
        PictureFormat.Gif => Container.OfGif(Bytes.LittleEndian),
        _ => Container.OfBmp(Bytes.LittleEndian),
    };

    // libvips reads a HEIC's header too, though it cannot decode the pixels.
    private PictureHeader ReadHeader(PictureFormat format)
    {
        using VipsLoader loader = new(Stream, format, Container), unlimited = new(Stream, PictureFormat.Heic, Container);
        if (!Vips.Succeeds(() => loader.Load(), out var image))
        {
            throw format == PictureFormat.Avif && unlimited.Load().Then(_ => true)
                ? Refusals.Variant("an AVIF past its decoder's limits, such as one of several hundred tiles")
                : Refusals.Damaged(format);
        }

        using (image)
        {
            Refusals.CheckPixels(image.Width, image.Height, MaxPixels);
            if (format is PictureFormat.Avif or PictureFormat.Heic)
            {
                Container = Container with { Exif = image.Blob(Vips.ExifField) is { } exif ? Exif.Read(exif) : null };
            }

            NeedsColourManagement =
                Container.Colours is not null || image.Icc() is not null || image.Interpretation == Enums.Interpretation.Cmyk;
            return Describe(format, Container with
            {
                Width = image.Width,
                Height = image.Height,
                HasAlpha = Container.ExtraChannels.Length > 0 ? Container.HasAlpha : image.HasAlpha(),
                IsDeep = image.Format != Enums.BandFormat.Uchar,
                Pages = Math.Max(Container.Pages, image.Integer("n-pages", 1)),
            });
        }
    }

    private PictureHeader Describe(PictureFormat format, Container found)
    {
        var (width, height) = Orientations.SwapsSides(Orientation) ? (found.Height, found.Width) : (found.Width, found.Height);
        return width <= 0 || height <= 0 ? throw Refusals.Damaged(format) : new PictureHeader((int)width, (int)height, format)
        {
            HasAlpha = found.HasAlpha,
            IsDeep = found.IsDeep,
            IsWide = found.Samples is { IsWide: true },
            IsLossless = found.IsLossless,
            IsProgressive = found.IsProgressive,
            Pages = found.Pages,
            Stack = Stack is { Pages.Count: > 1 } ? Stack.Size : null,
            ExtremePages = Stack is { Pages.Count: > 1 } ? Stack.ExtremePages : null,
            WhyStackIsTooLarge = Stack?.Pixels > MaxPixels ? Refusals.StackTooLarge(Stack.Pages.Count, Stack.Pixels, MaxPixels) : null,
        };
    }
}
