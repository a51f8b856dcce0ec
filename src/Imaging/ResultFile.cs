using Deblur.Imaging.Binary;
using Deblur.Imaging.Codecs;
using Deblur.Imaging.Containers;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Libvips;
using Deblur.Imaging.Tiff;
using Deblur.Ranges;

namespace Deblur.Imaging;

/// <summary>A job's result as it is put together: one picture, or the pages of a TIFF.</summary>
internal sealed class ResultFile(JobSettings settings, OutputFormat output, CancellationToken cancellation)
{
    private readonly List<TiffPage> _pages = [];
    private byte[]? _single;
    private long _length, _surplus;

    /// <summary>
    /// Encoding a picture that was left alone would only lose detail and gain bytes. A quality that was asked for is a request to encode.
    /// Only a JPEG stays turned, because only there can programs be trusted to read the orientation.
    /// </summary>
    public bool KeepsCodedPixels(PictureFile file, DecodedPicture input, DeblurResult result) =>
        result.Field is null && input.IsAsStored && output.Format == file.Header.Format
        && (settings.Quality is null || output.Format is PictureFormat.Png or PictureFormat.Tiff)
        && (file.Orientation == 1 || output.Format == PictureFormat.Jpeg);

    /// <returns>What the user should know of it.</returns>
    public List<Notice> Add(PictureFile file, DecodedPicture input, DeblurResult result, Correction correction)
    {
        List<Notice> notices = [];
        var annotations = input.Metadata.Annotations.Under(settings.Metadata, notices);
        var untouched = KeepsCodedPixels(file, input, result);
        if (untouched && file.Orientation != 1)
        {
            var asStored = Orientations.SwapsSides(file.Orientation) ? annotations.WithSidesSwapped() : annotations;
            annotations = asStored.WithOrientation(file.Orientation);
        }

        if (output.Format == PictureFormat.Tiff)
        {
            Add(file, ((untouched ? StoredPage(file) : null) ?? EncodePage(file, input, result.Picture, correction)).With(annotations));
            return notices;
        }

        if (result.Picture.HasAlpha && output.Format == PictureFormat.Jpeg)
        {
            notices.Add(FileNotices.AlphaFlattened.With("JPEG has no alpha, so what was transparent was laid on white."));
        }

        if (input.Wide is { Shown: var shown } wide)
        {
            var range = FormattableString.Invariant($"{shown.Black:G6} to {shown.White:G6}");
            notices.Add(FileNotices.SamplesRescaled.With(
                $"The samples are {wide.Type}. Those from {range} became black to white. A TIFF result keeps their values."));
        }

        var pixels = untouched
            ? file.Mended ?? file.Whole
            : PictureEncoder.Encode(result.Picture, input.Metadata, output, cancellation).Bytes;
        _single = output.Format switch
        {
            PictureFormat.Jpeg => JpegAnnotations.Replace(pixels, annotations, notices),
            PictureFormat.Png => PngAnnotations.Replace(pixels, annotations),
            _ => WebpContainer.Replace(pixels, annotations, result.Picture),
        };
        return notices;
    }

    public EncodedPicture Finish() => new(_single ?? TiffWriter.File(_pages), output.Format);

    // The pages of a file share one byte order, and those that are encoded are little-endian.
    private static TiffPage? StoredPage(PictureFile file) =>
        TiffPage.From(file.Whole, file.Container.Directory!) is { } page && (!page.BigEndian || file.Header.Pages == 1) ? page : null;

    private TiffPage EncodePage(PictureFile file, DecodedPicture input, Picture result, Correction correction)
    {
        if (input.Wide is { } wide)
        {
            wide.Apply(correction);
            return wide.ToTiff(input.Metadata.Profile, cancellation);
        }

        var tiff = PictureEncoder.Encode(result, input.Metadata, output with { Deep = file.Header.IsDeep }, cancellation).Bytes;
        return TiffPage.From(tiff, TiffDirectory.TryRead(new ByteSource(tiff))!)!;
    }

    private void Add(PictureFile file, TiffPage page)
    {
        // Thousands of pages can point to one long profile, which would be written for each.
        const int MostPixelBytes = 4 * sizeof(double), MostDirectoryBytes = 4096;
        _pages.Add(page);
        _surplus += page.Length - MostDirectoryBytes - (long)MostPixelBytes * file.Header.Width * file.Header.Height;
        _length += page.Length + MostDirectoryBytes;
        if (_surplus > 2 * (file.Length + ReadLimits.LongestMetadata) || _length > Array.MaxLength)
        {
            throw new DeblurException(
                ErrorCodes.TooLargeForFormat,
                "The result would pass 2 GB, or its pages' metadata would outweigh their pixels. Split the stack.");
        }
    }
}
