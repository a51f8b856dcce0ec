using System.IO.Compression;
using Deblur.Imaging.Binary;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Metadata;

namespace Deblur.Imaging.Containers;

/// <summary>The boxes of a JPEG XL (ISO/IEC 18181-2). ImageMagick is given the bare pixels, since it fails on compressed XMP.</summary>
internal static class JxlContainer
{
    // The header, with any profile, lies within this.
    private const int LongestHeader = 4 << 20;

    // A part of the pixels starts with its number, a compressed box with its real name, and EXIF with an offset.
    private const int Prefix = 4;

    /// <param name="file">The whole file.</param>
    /// <param name="describe">Reads the header at the start of the bare pixels, which takes a decoder.</param>
    public static Container Read(ByteSource file, Func<byte[], Container> describe) => describe(Codestream(file, LongestHeader)) with
    {
        Exif = Content(file, "Exif") is { Length: > Prefix } exif
            ? Exif.Read([.. exif.Skip(Prefix + (int)Math.Min(new ByteSource(exif).Number(0, Prefix), exif.Length))])
            : null,
        Attachments = !IsBare(file) && Box.Around(file).Children(file).Any(box => box.Name == "jhgm") ? Attachments.GainMap : default,
    };

    public static byte[] Codestream(ByteSource file, long most = long.MaxValue)
    {
        using var joined = new MemoryStream();
        var parts = IsBare(file) ? [Box.Around(file)] : Box.Around(file).Children(file).Where(box => box.Name is "jxlc" or "jxlp");
        foreach (var part in parts)
        {
            var at = part.At + (part.Name == "jxlp" ? Prefix : 0);
            joined.Write(file.Bytes(at, Math.Min(part.End - at, most - joined.Length)));
        }

        return joined.Length > 0 ? joined.ToArray() : throw new EndOfStreamException();
    }

    public static byte[]? Xmp(ByteSource file) => Content(file, "xml ");

    private static bool IsBare(ByteSource file) => file[0] == 0xFF;

    private static byte[]? Content(ByteSource file, string name) => (IsBare(file) ? [] : Box.Around(file).Children(file))
        .Where(box => box.End - box.At is > Prefix and <= ReadLimits.LongestMetadata)
        .Where(box => (box.Name == "brob" ? file.Text(box.At, Prefix) : box.Name) == name)
        .Select(box => box.Name == name
            ? file.Bytes(box.At, box.End - box.At)
            : new BrotliStream(new MemoryStream(file.Bytes(box.At + Prefix, box.End - box.At - Prefix)), CompressionMode.Decompress)
                .Inflate(ReadLimits.LongestMetadata))
        .FirstOrDefault();
}
