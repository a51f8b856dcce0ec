using Deblur.Imaging.Codecs;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Libvips;
using Deblur.Imaging.Metadata;
using NetVips;

namespace Deblur.Imaging;

/// <summary>Rows of 8-bit sRGB.</summary>
internal sealed record RgbPixels(byte[] Samples, int Width, int Height);

/// <summary>Versions of a picture that anything can show: upright and in sRGB.</summary>
internal static class Preview
{
    public const int LongestSide = 2048;
    public const int ThumbnailSide = 256;

    private const int Quality = 92;
    private const int ThumbnailQuality = 85;

    // A small picture in a larger file than this has something else with it, such as a video.
    private const int LargestUnchanged = 8 << 20;

    public static PreviewDraft OfOriginal(PictureFile file, DecodedPicture original, CancellationToken cancellation)
    {
        var isShown = IsShown(file.Header.Width, file.Header.Height, file.Header.Format)
            && file is { Length: <= LargestUnchanged, Header.Pages: 1, Orientation: 1, NeedsColourManagement: false };
        var isNeeded = !isShown || file.Header.IsLossless;
        return new(isNeeded ? Make(original.Picture, original.Metadata, original.Picture.HasAlpha, cancellation) : null, isShown);
    }

    public static PreviewDraft OfResult(
        Picture result, PictureMetadata metadata, OutputFormat output, bool staysTurned, CancellationToken cancellation)
    {
        var transparent = result.HasAlpha && output.Format != PictureFormat.Jpeg;
        var isShown = IsShown(result.Width, result.Height, output.Format) && !output.Deep && metadata.Profile is null && !staysTurned;
        return new(!isShown || output.KeepsEveryPixel ? Make(result, metadata, transparent, cancellation) : null, isShown);
    }

    /// <summary>Shrinks a preview, or a file that is its own preview.</summary>
    /// <returns>Null where that is small enough already.</returns>
    public static EncodedPicture? Thumbnail(byte[] preview, CancellationToken cancellation)
    {
        Vips.Start();
        var file = PictureFile.Open(preview, long.MaxValue);
        if (Math.Max(file.Header.Width, file.Header.Height) <= ThumbnailSide)
        {
            return null;
        }

        var output = new OutputFormat(file.Header.HasAlpha ? PictureFormat.Png : PictureFormat.Jpeg, ThumbnailQuality);
        var bytes = file.Read(stored => PictureEncoder.Save(Shrink(stored), output, cancellation), cancellation);
        return new EncodedPicture(bytes, output.Format);

        Image Shrink(Image stored) =>
            stored.Normalise(file.Container.Colours, []).To8Bits().Then(whole => whole.ThumbnailImage(ThumbnailSide, noRotate: true));
    }

    /// <summary>The whole picture, laid on white, and reduced if it is longer than <paramref name="longestSide"/>.</summary>
    public static RgbPixels Pixels(byte[] picture, int longestSide, CancellationToken cancellation)
    {
        var decoded = PictureDecoder.Decode(PictureFile.Open(picture, long.MaxValue), RunContext.Alone, cancellation);
        var side = Math.Min(longestSide, Math.Max(decoded.Picture.Width, decoded.Picture.Height));
        return decoded.Picture.AsImage(samples => samples
            .WithIcc(decoded.Metadata.Profile)
            .ToSrgb()
            .To8Bits()
            .OnWhite()
            .Then(whole => whole.ThumbnailImage(side, size: Enums.Size.Down))
            .Then(flat => flat.Colourspace(Enums.Interpretation.Srgb))
            .Compute(rgb => new RgbPixels(rgb.WriteToMemory<byte>(), rgb.Width, rgb.Height), cancellation));
    }

    private static bool IsShown(int width, int height, PictureFormat format) =>
        Math.Max(width, height) <= LongestSide && format is PictureFormat.Jpeg or PictureFormat.Png or PictureFormat.Webp;

    private static EncodedPicture Make(Picture picture, PictureMetadata metadata, bool transparent, CancellationToken cancellation)
    {
        var format = transparent ? PictureFormat.Webp : PictureFormat.Jpeg;

        // libvips shrinks 8 bits several times faster than 16.
        var bytes = picture.AsImage(samples => PictureEncoder.Save(
            samples
                .To8Bits()
                .Then(whole => whole.ThumbnailImage(LongestSide, size: Enums.Size.Down))
                .WithIcc(metadata.Profile)
                .ToSrgb(),
            new OutputFormat(format, Quality),
            cancellation));
        return new EncodedPicture(bytes, format);
    }
}
