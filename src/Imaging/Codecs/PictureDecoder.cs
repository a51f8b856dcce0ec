using NetVips;

namespace Deblur.Imaging;

internal sealed record PictureMetadata(byte[]? Profile = null);

internal sealed record DecodedPicture(Picture Picture, PictureMetadata Metadata, IReadOnlyList<string> Warnings);

internal static class PictureDecoder
{
    public static DecodedPicture Decode(PictureFile file, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var image = file.Image;
        try
        {
            var picture = file.Header.IsDeep
                ? new Picture(image.WriteToMemory<ushort>(), image.Width, image.Height, image.Bands)
                : Picture.FromBytes(image.WriteToMemory<byte>(), image.Width, image.Height, image.Bands);
            return new DecodedPicture(picture, new PictureMetadata(), []);
        }
        catch (VipsException)
        {
            throw new DeblurException(ErrorCodes.DamagedPicture, $"The {file.Header.Format.Title()} file is cut short or corrupt.");
        }
    }
}
