using System.Runtime.InteropServices;
using Deblur.Imaging.Containers;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Libvips;
using ImageMagick;
using NetVips;

namespace Deblur.Imaging.Codecs;

/// <summary>Decodes HEIC, JPEG XL and BMP, which libvips's build lacks. ImageMagick loads only for them.</summary>
internal static class MagickLoader
{
    private const ulong MostMemory = 4UL << 30;

    private static readonly Lazy<bool> Started = new(Configure);

    public static void Start() => _ = Started.Value;

    /// <summary>Nothing in a header says whether a JPEG XL is lossless, so it counts as such, and its result loses nothing more.</summary>
    public static Container DescribeJxl(byte[] start) => Use(PictureFormat.Jxl, (image, settings) =>
    {
        image.Ping(start, settings);
        return new Container(image.Width, image.Height)
        {
            IsLossless = true,
            IsDeep = image.Depth > 8,
            HasAlpha = image.HasAlpha,
            Orientation = Math.Clamp((int)image.Orientation, 1, 8),
        };
    });

    /// <summary>The first picture, at 8 bits. A HEIC's own turns and crop are applied.</summary>
    public static Image Load(byte[] file, PictureFormat format) => Use(format, (decoded, settings) =>
    {
        var corrupt = false;
        decoded.Warning += (_, warning) => corrupt |= warning.Exception is MagickCorruptImageWarningException;
        decoded.Read(file, settings);
        return corrupt
            ? throw Refusals.Damaged(format)
            : ToVips(decoded, format == PictureFormat.Jxl && decoded.ColorSpace == ColorSpace.Gray);
    });

    private static T Use<T>(PictureFormat format, Func<MagickImage, MagickReadSettings, T> read)
    {
        try
        {
            Start();
            using var image = new MagickImage();
            var coder = format switch
            {
                PictureFormat.Bmp => MagickFormat.Bmp,
                PictureFormat.Jxl => MagickFormat.Jxl,
                _ => MagickFormat.Heic,
            };
            var settings = new MagickReadSettings { Format = coder, FrameCount = 1 };
            settings.SetDefine(MagickFormat.Bmp, "ignore-filesize", true);
            return read(image, settings);
        }
        catch (MagickException)
        {
            throw Refusals.Damaged(format);
        }
        catch (Exception fault) when (fault.GetBaseException() is DllNotFoundException)
        {
            throw new DeblurException(
                ErrorCodes.UnsupportedFormat,
                $"{format.Title()} is read by Magick.NET, which has no native library for this platform, "
                + $"{RuntimeInformation.RuntimeIdentifier}, or cannot load it. Convert the picture to JPEG, PNG or TIFF first.");
        }
    }

    private static Image ToVips(MagickImage decoded, bool grey)
    {
        var channels = (grey ? "R" : "RGB") + (decoded.HasAlpha ? "A" : "");
        using var pixels = decoded.GetPixelsUnsafe();
        var samples = pixels.ToByteArray(channels);
        Vips.Start();
        return Image
            .NewFromMemoryCopy<byte>(samples, (int)decoded.Width, (int)decoded.Height, channels.Length, Enums.BandFormat.Uchar)
            .Labelled()
            .WithIcc(decoded.GetColorProfile()?.ToByteArray())
            .WithBlob(Vips.XmpField, decoded.GetProfile("xmp")?.ToByteArray());
    }

    private static bool Configure()
    {
        // The policy there allows these three coders and no others.
        MagickNET.SetEnvironmentVariable("MAGICK_CONFIGURE_PATH", Path.Combine(AppContext.BaseDirectory, "magick"));
        ResourceLimits.Thread = 1;
        ResourceLimits.Disk = 0;
        ResourceLimits.Memory = MostMemory;
        ResourceLimits.Area = MostMemory;
        return true;
    }
}
