using System.Numerics;
using NetVips;

namespace Deblur.Imaging;

/// <summary>Rows of 8-bit sRGB.</summary>
internal sealed record RgbPixels(byte[] Samples, int Width, int Height);

/// <summary>Versions of a picture that anything can show: upright and in sRGB.</summary>
internal static class Preview
{
    public const int LongestSide = 2048;

    private const int Quality = 92;
    private const int MostJpegShrink = 8;

    // A small picture in a larger file than this has something else with it, such as a video.
    private const int LargestUnchanged = 8 << 20;

    /// <summary>
    /// Makes the preview of an original or a result that a job has read. Where the file itself will do, the same array comes back.
    /// </summary>
    public static EncodedPicture Make(byte[] picture, CancellationToken cancellation = default)
    {
        var file = PictureFile.Open(picture, long.MaxValue);
        var header = file.Header;
        var longest = Math.Max(header.Width, header.Height);
        if (longest <= LongestSide
            && picture.Length <= LargestUnchanged
            && header is { Format: PictureFormat.Jpeg or PictureFormat.Png or PictureFormat.Webp, Pages: 1 }
            && file is { Orientation: 1, NeedsColourManagement: false })
        {
            return new EncodedPicture(picture, header.Format);
        }

        var spare = Math.Min(longest / LongestSide, Math.Min(header.Width, header.Height));
        var shrink = 1 << BitOperations.Log2((uint)Math.Clamp(spare, 1, MostJpegShrink));
        return file.Read(
            stored =>
            {
                var image = stored.Normalise(file.Container.Colours, [])
                    .Then(whole => whole.ThumbnailImage(LongestSide, size: Enums.Size.Down, noRotate: true))
                    .ToSrgb()
                    .Upright(file.Orientation, cancellation);
                var format = image.HasAlpha() || (header.IsLossless && longest <= LongestSide) ? PictureFormat.Png : PictureFormat.Jpeg;
                return new EncodedPicture(PictureEncoder.Save(image, new OutputFormat(format, Quality), cancellation), format);
            },
            shrink);
    }

    /// <summary>The whole picture at its full size, laid on white.</summary>
    public static RgbPixels Pixels(byte[] picture, CancellationToken cancellation)
    {
        var file = PictureFile.Open(picture, long.MaxValue);
        return file.Read(stored => stored
            .Normalise(file.Container.Colours, [])
            .ToSrgb()
            .To8Bits()
            .OnWhite()
            .Then(flat => flat.Colourspace(Enums.Interpretation.Srgb))
            .Upright(file.Orientation, cancellation)
            .Compute(rgb => new RgbPixels(rgb.WriteToMemory<byte>(), rgb.Width, rgb.Height), cancellation));
    }
}
