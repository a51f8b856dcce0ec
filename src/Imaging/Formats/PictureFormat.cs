using System.Text.Json.Serialization;

namespace Deblur.Imaging.Formats;

/// <summary>The formats that are read. The first four are also written.</summary>
[JsonConverter(typeof(CamelCaseEnumConverter<PictureFormat>))]
internal enum PictureFormat
{
    Jpeg,
    Png,
    Webp,
    Tiff,
    Avif,
    Heic,
    Gif,
    Bmp,
    Jxl,
    Fits,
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

    public static bool IsWritable(this PictureFormat format) => format <= PictureFormat.Tiff;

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
