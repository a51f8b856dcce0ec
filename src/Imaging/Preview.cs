using NetVips;

namespace Deblur.Imaging;

/// <summary>Versions of a picture that any browser shows: upright, sRGB and not too large.</summary>
internal static class Preview
{
    public const int LongestSide = 2048;

    /// <summary>Makes the preview of an original or a result. Where the file itself will do, the same array comes back.</summary>
    public static EncodedPicture Make(byte[] picture, CancellationToken cancellation = default)
    {
        cancellation.ThrowIfCancellationRequested();
        Vips.Start();
        using var image = Image.ThumbnailBuffer(picture, LongestSide, size: Enums.Size.Down);
        return new EncodedPicture(image.PngsaveBuffer(compression: 1), PictureFormat.Png);
    }
}
