using Deblur.Imaging.Codecs;
using Deblur.Imaging.Containers;
using Deblur.Imaging.Fits;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Metadata;
using Deblur.Imaging.Results;
using Deblur.Ranges;

namespace Deblur.Imaging;

/// <summary>A job's result as it is put together: one picture, or the pages of a TIFF.</summary>
internal sealed class ResultFile(JobSettings settings, OutputFormat output, CancellationToken cancellation)
{
    private readonly TiffResult _tiff = new(output, cancellation);
    private byte[]? _single;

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
        var untouched = KeepsCodedPixels(file, input, result);
        var annotations = Inherited(file, input.Metadata.Annotations.Under(settings.Metadata, notices), untouched);
        var attached = new AttachedParts(file, input.Metadata.Annotations.Xmp);
        notices.AddRange(Losses.Of(input, output.Format));
        if (output.KeepsValues)
        {
            input.Wide?.Apply(correction);
        }

        var pixels = input.Restored(result.Picture);
        switch (output.Format)
        {
            case PictureFormat.Tiff:
                _tiff.Add(file, pixels, annotations, untouched, notices);
                break;
            case PictureFormat.Fits:
                _single = FitsWriter.Write(pixels.Rows(output.Deep), annotations.Fits ?? new FitsHeader([]), cancellation);
                break;
            case PictureFormat.Jpeg:
                var kept = attached.KeepInJpeg(settings.Metadata, untouched ? 1 : file.Orientation, cancellation);
                annotations = annotations with { Xmp = kept.Announce(annotations.Xmp, input.Metadata.Annotations.Xmp) };
                _single = kept.AppendTo(JpegAnnotations.Replace(Coded(), annotations, notices));
                break;
            case PictureFormat.Png:
                _single = PngAnnotations.Replace(Coded(), annotations);
                break;
            default:
                _single = WebpContainer.Replace(Coded(), annotations, pixels.Picture);
                break;
        }

        return [.. notices, .. attached.LeftOut(output.Format)];

        byte[] Coded() =>
            untouched ? file.Mended ?? file.Whole : PictureEncoder.Encode(pixels.Picture, input.Metadata, output, cancellation).Bytes;
    }

    public EncodedPicture Finish() => new(_single ?? _tiff.Finish(), output.Format);

    private static Annotations Inherited(PictureFile file, Annotations stored, bool untouched) =>
        !untouched ? stored.Turned(file.Container.TurnedByDecoder ?? file.Orientation, file.Header.Width, file.Header.Height)
        : file.Orientation != 1 ? stored.WithOrientation(file.Orientation)
        : stored;
}
