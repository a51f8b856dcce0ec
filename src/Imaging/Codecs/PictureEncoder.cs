using Deblur.Imaging.Containers;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Libvips;
using Deblur.Imaging.Metadata;
using NetVips;

namespace Deblur.Imaging.Codecs;

/// <summary>From pixels to a file. The same pixels always give the same bytes.</summary>
internal static class PictureEncoder
{
    private const int WebpEffort = 2;

    /// <summary>With the colours that <paramref name="metadata"/> gives, but not yet its annotations.</summary>
    public static EncodedPicture Encode(Picture picture, PictureMetadata metadata, OutputFormat output, CancellationToken cancellation)
    {
        var asChunks = output.Format == PictureFormat.Png && metadata.PngColourChunks.Length > 0;
        var bytes = picture.AsImage(samples => Save(samples.WithIcc(asChunks ? null : metadata.Profile), output, cancellation));
        return new EncodedPicture(asChunks ? PngContainer.AddChunks(bytes, metadata.PngColourChunks) : bytes, output.Format);
    }

    /// <summary>Consumes <paramref name="image"/>. Of its metadata, only the profile is written.</summary>
    public static byte[] Save(Image image, OutputFormat output, CancellationToken cancellation)
    {
        const Enums.ForeignKeep Profile = Enums.ForeignKeep.Icc;
        const int Level = OutputFormat.DeflateLevel;
        image = output.Deep ? image : image.To8Bits();
        image = output.Format switch
        {
            PictureFormat.Jpeg => image.OnWhite(),

            // WebP has no grey, so it cannot carry a grey profile.
            PictureFormat.Webp when image.IsGrey() => image.ToSrgb(),
            _ => image,
        };
        return image.Compute(
            ready => output.Format switch
            {
                PictureFormat.Jpeg => ready.JpegsaveBuffer(q: output.Quality, keep: Profile),
                PictureFormat.Png => ready.PngsaveBuffer(compression: Level, filter: Enums.ForeignPngFilter.Up, keep: Profile),

                // Without loss, q is a second measure of effort.
                PictureFormat.Webp => output.Lossless
                    ? ready.WebpsaveBuffer(lossless: true, exact: true, effort: 0, q: 0, keep: Profile)
                    : ready.WebpsaveBuffer(q: output.Quality, effort: WebpEffort, keep: Profile),

                // ImageJ ignores a predictor under deflate, and would show the differences between pixels as the picture.
                _ => ready.TiffsaveBuffer(
                    compression: Enums.ForeignTiffCompression.Deflate,
                    predictor: Enums.ForeignTiffPredictor.None,
                    level: Level,
                    keep: Profile),
            },
            cancellation);
    }
}
