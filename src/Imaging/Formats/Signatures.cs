namespace Deblur.Imaging;

/// <summary>Tells a file's kind from its first bytes.</summary>
internal static class Signatures
{
    public const int Length = 512;

    public static PictureFormat? Identify(ReadOnlySpan<byte> start) => start switch
    {
        [0xFF, 0xD8, 0xFF, ..] => PictureFormat.Jpeg,
        [0x89, (byte)'P', (byte)'N', (byte)'G', ..] => PictureFormat.Png,
        _ when start.StartsWith("RIFF"u8) && start.Has(8, "WEBP"u8) => PictureFormat.Webp,
        [(byte)'I', (byte)'I', 42 or 43, 0, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, ..] => PictureFormat.Tiff,
        _ when start.StartsWith("GIF87a"u8) || start.StartsWith("GIF89a"u8) => PictureFormat.Gif,
        _ => null,
    };

    public static bool Has(this ReadOnlySpan<byte> bytes, int offset, ReadOnlySpan<byte> expected) =>
        bytes.Length >= offset && bytes[offset..].StartsWith(expected);
}
