using NetVips;

namespace Deblur.Imaging;

/// <summary>A file whose header has been read and accepted.</summary>
internal sealed class PictureFile(PictureHeader header, Image image) : IDisposable
{
    public PictureHeader Header => header;

    public Image Image => image;

    public static PictureFile Open(byte[] bytes, long maxPixels) => Open(new MemoryStream(bytes, writable: false), maxPixels);

    public static PictureFile Open(Stream stream, long maxPixels)
    {
        Vips.Start();
        Span<byte> start = stackalloc byte[Signatures.Length];
        stream.Position = 0;
        var format = Signatures.Identify(start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)])
            ?? throw new DeblurException(ErrorCodes.UnsupportedFormat, $"The file is not a picture. Send {PictureFormats.Readable}.");
        stream.Position = 0;
        try
        {
            using var stored = Image.NewFromStream(stream, failOn: Enums.FailOn.Error);
            if ((long)stored.Width * stored.Height > maxPixels)
            {
                throw new DeblurException(
                    ErrorCodes.TooManyPixels, $"The picture is {stored.Width} x {stored.Height}, and the limit is {maxPixels} pixels.");
            }

            var image = stored.Autorot();
            var header = new PictureHeader(image.Width, image.Height, format)
            {
                HasAlpha = image.HasAlpha(),
                IsDeep = image.Format != Enums.BandFormat.Uchar,
                IsLossless = format != PictureFormat.Jpeg,
            };
            return new PictureFile(header, image);
        }
        catch (VipsException)
        {
            throw new DeblurException(ErrorCodes.DamagedPicture, $"The {format.Title()} file is cut short or corrupt.");
        }
    }

    public void Dispose() => image.Dispose();
}
