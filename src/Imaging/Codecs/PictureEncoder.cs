using NetVips;

namespace Deblur.Imaging;

internal static class PictureEncoder
{
    public static EncodedPicture Encode(
        Picture picture, PictureMetadata metadata, OutputFormat output, List<string> warnings, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        ArgumentNullException.ThrowIfNull(metadata);
        if (picture.HasAlpha && output.Format == PictureFormat.Jpeg)
        {
            warnings.Add("JPEG has no transparency, so the picture was laid on white.");
        }

        using var raw = output.Deep
            ? Image.NewFromMemory(picture.Samples.ToArray(), picture.Width, picture.Height, picture.Channels, Enums.BandFormat.Ushort)
            : Image.NewFromMemory(picture.ToBytes(), picture.Width, picture.Height, picture.Channels, Enums.BandFormat.Uchar);
        using var image = raw.Copy(interpretation: (picture.Colours, output.Deep) switch
        {
            (1, false) => Enums.Interpretation.Bw,
            (1, true) => Enums.Interpretation.Grey16,
            (_, false) => Enums.Interpretation.Srgb,
            (_, true) => Enums.Interpretation.Rgb16,
        });
        var bytes = output.Format switch
        {
            PictureFormat.Jpeg => image.JpegsaveBuffer(q: output.Quality, background: [255]),
            PictureFormat.Png => image.PngsaveBuffer(compression: 1),
            PictureFormat.Webp => image.WebpsaveBuffer(q: output.Quality, lossless: output.Lossless),
            _ => image.TiffsaveBuffer(),
        };
        return new EncodedPicture(bytes, output.Format);
    }
}
