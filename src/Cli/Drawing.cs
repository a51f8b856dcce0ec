using Deblur.Imaging.Codecs;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Metadata;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;

namespace Deblur.Cli;

/// <summary>Into and out of ImageSharp, which draws our sheets. Our own codecs do the reading and writing.</summary>
internal static class Drawing
{
    public static readonly Rgb24 Paper = new(32, 32, 36);

    /// <summary>The picture upright and in sRGB, reduced if it is longer than <paramref name="longestSide"/>.</summary>
    public static Image<Rgb24> Load(byte[] file, int longestSide, CancellationToken cancellation)
    {
        // Drawing is a small part of the work, and stays within --threads by using one.
        Configuration.Default.MaxDegreeOfParallelism = 1;
        var pixels = Preview.Pixels(file, longestSide, cancellation);
        return Image.LoadPixelData<Rgb24>(pixels.Samples, pixels.Width, pixels.Height);
    }

    public static byte[] Encode(Image<Rgb24> sheet, PictureFormat format, CancellationToken cancellation)
    {
        var samples = new byte[sheet.Width * sheet.Height * 3];
        sheet.CopyPixelDataTo(samples);
        var picture = Picture.FromBytes(samples, sheet.Width, sheet.Height, 3);
        var output = new OutputFormat(format, JobSettings.DefaultQuality);
        return PictureEncoder.Encode(picture, new PictureMetadata(), output, cancellation).Bytes;
    }
}
