using System.Text.Json.Serialization;

namespace Deblur.Imaging.Formats;

/// <summary>The formats that are read. The first four, and FITS, are also written.</summary>
[JsonConverter(typeof(CamelCaseEnumConverter<PictureFormat>))]
public enum PictureFormat
{
    /// <summary>JPEG, with any HDR gain map.</summary>
    Jpeg,

    /// <summary>PNG.</summary>
    Png,

    /// <summary>WebP.</summary>
    Webp,

    /// <summary>TIFF, of any usual sample type and any number of pages.</summary>
    Tiff,

    /// <summary>AVIF, which is only read.</summary>
    Avif,

    /// <summary>HEIC, which is only read.</summary>
    Heic,

    /// <summary>GIF, which is only read.</summary>
    Gif,

    /// <summary>BMP, which is only read.</summary>
    Bmp,

    /// <summary>JPEG XL, which is only read.</summary>
    Jxl,

    /// <summary>FITS, as astronomers use it.</summary>
    Fits,

    /// <summary>A camera's RAW file, which is only read, and needs the system's LibRaw.</summary>
    Raw,
}

/// <summary>A picture's file.</summary>
internal sealed record EncodedPicture(byte[] Bytes, PictureFormat Format)
{
    public string MediaType => Format.MediaType();
}

internal static class PictureFormats
{
    public const string Readable = "JPEG, PNG, WebP, TIFF, AVIF, HEIC, JPEG XL, GIF, BMP, FITS or camera RAW";

    public static bool IsWritable(this PictureFormat format) => format is <= PictureFormat.Tiff or PictureFormat.Fits;

    /// <summary>The name in JSON and in options, such as <c>jpeg</c>.</summary>
    public static string Name(this PictureFormat format) => format.ToString().ToLowerInvariant();

    /// <summary>The name in a sentence.</summary>
    public static string Title(this PictureFormat format) => format switch
    {
        PictureFormat.Webp => "WebP",
        PictureFormat.Jxl => "JPEG XL",
        _ => format.ToString().ToUpperInvariant(),
    };

    public static string MediaType(this PictureFormat format) => format == PictureFormat.Raw ? "image/x-dcraw" : $"image/{format.Name()}";

    /// <summary>The usual extension, with its dot.</summary>
    public static string Extension(this PictureFormat format) => format == PictureFormat.Jpeg ? ".jpg" : $".{format.Name()}";

    /// <summary>The format that an extension stands for, with or without its dot.</summary>
    public static PictureFormat? FromExtension(string extension) => extension.TrimStart('.').ToLowerInvariant() switch
    {
        "jpg" or "jpeg" => PictureFormat.Jpeg,
        "png" => PictureFormat.Png,
        "webp" => PictureFormat.Webp,
        "tif" or "tiff" => PictureFormat.Tiff,
        "avif" => PictureFormat.Avif,
        "heic" or "heif" => PictureFormat.Heic,
        "gif" => PictureFormat.Gif,
        "bmp" => PictureFormat.Bmp,
        "jxl" => PictureFormat.Jxl,
        "fits" or "fit" or "fts" => PictureFormat.Fits,
        "dng" or "cr2" or "cr3" or "crw" or "nef" or "nrw" or "arw" or "raf" or "orf" or "rw2" or "pef" or "srw" or "kdc" =>
            PictureFormat.Raw,
        _ => null,
    };
}
