using ImageMagick;
using NetVips;

namespace Deblur.Imaging;

/// <summary>Decodes HEIC and BMP, which libvips's build lacks. Nothing else refers to ImageMagick, so it loads only for them.</summary>
internal static class MagickLoader
{
    private const ulong MostMemory = 4UL << 30;

    private static readonly Lazy<bool> Started = new(Configure);

    public static void Start() => _ = Started.Value;

    /// <summary>The first picture, at 8 bits. A HEIC's own turns and crop are applied.</summary>
    public static Image Load(byte[] file, PictureFormat format)
    {
        Start();
        try
        {
            using var decoded = new MagickImage();
            var coder = format == PictureFormat.Bmp ? MagickFormat.Bmp : MagickFormat.Heic;
            var settings = new MagickReadSettings { Format = coder, FrameCount = 1 };
            settings.SetDefine(MagickFormat.Bmp, "ignore-filesize", true);
            var corrupt = false;
            decoded.Warning += (_, warning) => corrupt |= warning.Exception is MagickCorruptImageWarningException;
            decoded.Read(file, settings);
            return corrupt ? throw Refusals.Damaged(format) : ToVips(decoded);
        }
        catch (MagickException)
        {
            throw Refusals.Damaged(format);
        }
    }

    private static Image ToVips(MagickImage decoded)
    {
        var channels = decoded.HasAlpha ? "RGBA" : "RGB";
        using var pixels = decoded.GetPixelsUnsafe();
        var samples = pixels.ToByteArray(channels);
        var image = Image
            .NewFromMemoryCopy<byte>(samples, (int)decoded.Width, (int)decoded.Height, channels.Length, Enums.BandFormat.Uchar)
            .Then(raw => raw.Copy(interpretation: Enums.Interpretation.Srgb));
        return decoded.GetColorProfile() is { } profile ? image.WithIcc(profile.ToByteArray()) : image;
    }

    private static bool Configure()
    {
        // The policy there allows these two coders and no others.
        MagickNET.SetEnvironmentVariable("MAGICK_CONFIGURE_PATH", Path.Combine(AppContext.BaseDirectory, "magick"));
        ResourceLimits.Thread = 1;
        ResourceLimits.Disk = 0;
        ResourceLimits.Memory = MostMemory;
        ResourceLimits.Area = MostMemory;
        return true;
    }
}
