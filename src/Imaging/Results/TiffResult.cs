using Deblur.Imaging.Binary;
using Deblur.Imaging.Codecs;
using Deblur.Imaging.Containers;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Libvips;
using Deblur.Imaging.Metadata;
using Deblur.Imaging.Tiff;

namespace Deblur.Imaging.Results;

/// <summary>
/// The pages of a TIFF result. ImageJ and tifffile read every page of a stack as the first one is coded. So the pages keep the input's
/// coding only if all of them were left alone, and otherwise all are encoded.
/// </summary>
internal sealed class TiffResult(OutputFormat output, CancellationToken cancellation)
{
    // No page has more bytes for a pixel than RGB and alpha of 64 bits, unless it has extra channels, nor more for its directory.
    private const int MostPixelBytes = 4 * sizeof(double), MostDirectoryBytes = 4096;

    private readonly List<(TiffPage Page, Func<TiffPage>? Encode)> _pages = [];
    private long _length, _surplus;

    public void Add(PictureFile file, DecodedPicture pixels, Annotations annotations, bool untouched, ICollection<Notice> notices)
    {
        var keepsShape = pixels.IsAsStored && !Orientations.SwapsSides(file.Orientation);
        annotations = TiffDescription.Fit(annotations, file.Stack?.Pages.Count ?? 1, keepsShape, notices);
        var stored = untouched ? TiffPage.From(file.Whole, file.Container.Directory!) : null;
        var page = (stored ?? Encode(file, pixels)).With(annotations);
        _pages.Add((page, stored is null ? null : EncodeLater(file, annotations)));

        // Thousands of pages can point to one long profile, which would be written for each.
        var pixelBytes = MostPixelBytes + (pixels.Extras?.Samples.PixelSize ?? 0);
        _surplus += page.Length - MostDirectoryBytes - (long)pixelBytes * file.Header.Width * file.Header.Height;
        Grow(page.Length + MostDirectoryBytes);
        if (_surplus > 2 * (file.Length + ReadLimits.LongestMetadata))
        {
            throw TooLarge();
        }
    }

    public byte[] Finish()
    {
        var encodesAll = _pages.Exists(page => page.Encode is null);
        return TiffWriter.File(_pages.ConvertAll(added =>
        {
            var page = encodesAll ? added.Encode?.Invoke() ?? added.Page : added.Page;
            Grow(page.Length - added.Page.Length);
            return page;
        }));
    }

    private static DeblurException TooLarge() => new(
        ErrorCodes.TooLargeForFormat, "The result would pass 2 GB, or its pages' metadata would outweigh their pixels. Split the stack.");

    private void Grow(long bytes) => _length = _length + bytes <= Array.MaxLength ? _length + bytes : throw TooLarge();

    // The page is decoded again, so that its pixels need not be kept meanwhile.
    private Func<TiffPage> EncodeLater(PictureFile file, Annotations annotations) =>
        () => Encode(file, PictureDecoder.Decode(file, RunContext.Alone, cancellation)).With(annotations);

    private TiffPage Encode(PictureFile file, DecodedPicture pixels)
    {
        if (pixels is { Wide: null, Extras: null })
        {
            var format = output with { Deep = file.Header.IsDeep };
            var tiff = PictureEncoder.Encode(pixels.Picture, pixels.Metadata, format, cancellation).Bytes;
            return TiffPage.From(tiff, TiffDirectory.TryRead(new ByteSource(tiff))!)!;
        }

        var rows = pixels.Rows(file.Header.IsDeep);
        long[] alpha = pixels.Picture.HasAlpha ? [TiffTag.UnassociatedAlpha] : [];
        return pixels.Extras is { } extras
            ? TiffStrips.Encode(rows.Beside(extras.Samples), [.. alpha, .. extras.Kinds], pixels.Metadata.Profile, cancellation)
            : TiffStrips.Encode(rows, alpha, pixels.Metadata.Profile, cancellation);
    }
}
