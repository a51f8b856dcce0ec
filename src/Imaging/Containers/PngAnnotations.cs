using System.IO.Compression;
using System.Text;
using Deblur.Imaging.Binary;
using Deblur.Imaging.Metadata;

namespace Deblur.Imaging.Containers;

/// <summary>The chunks of a PNG that are about the picture and no part of it.</summary>
internal static class PngAnnotations
{
    private const string XmpKeyword = "XML:com.adobe.xmp";
    private const int SignatureLength = 8, LongestKeyword = 79;

    // Under this, ImageMagick and ExifTool keep in hexadecimal what PNG has no chunk for.
    private const string RawProfile = "Raw profile type ";

    private static readonly string[] PictureChunks =
        ["IHDR", "PLTE", "tRNS", "IDAT", "iCCP", "sRGB", "gAMA", "cHRM", "cICP", "sBIT", "bKGD"];

    public static Annotations Read(ByteSource file, Exif? exif)
    {
        var (texts, room, resolution) = (new List<(string Keyword, byte[] Text)>(), 2 * ReadLimits.LongestMetadata, default(Resolution));
        foreach (var (name, at, length) in PngContainer.Chunks(file))
        {
            if (name is "tEXt" or "zTXt" or "iTXt" && length <= room && Text(name, file.Bytes(at, length), room) is { } text)
            {
                texts.Add(text);
                room -= text.Text.Length;
            }
            else if (name == "pHYs" && length == 9)
            {
                var (x, y) = (file.Number(at, 4), file.Number(at + 4, 4));
                resolution = file[at + 8] == 1 ? Resolution.PerMetre(x, y) : x == y ? null : Resolution.Of(x, y, ResolutionUnit.None);
            }
        }

        exif ??= (Raw("exif") ?? Raw("APP1")) is { } block ? Exif.Read(block) : null;
        var iptc = Raw("iptc") ?? Raw("8bim") ?? [];

        // ImageMagick repeats EXIF as text, with a prefix.
        var notes = texts.Where(text => text.Keyword != XmpKeyword && !Opens(text.Keyword, RawProfile) && !Opens(text.Keyword, "exif:"));
        return new Annotations
        {
            Exif = exif,
            Resolution = Resolution.Choose(resolution, exif?.Resolution),
            Xmp = texts.Find(text => text.Keyword == XmpKeyword).Text ?? Raw("xmp"),
            Iptc = Iptc.FromPhotoshop(iptc) ?? Iptc.From(iptc),
            Notes = [.. notes.Select(text => new Note(text.Keyword, Note.Decode(text.Text)))],
        };

        byte[]? Raw(string kind) => texts.Find(text => text.Keyword == RawProfile + kind).Text is { } hex ? FromRawProfile(hex) : null;
    }

    /// <summary>The same coded pixels and colours, with these annotations and nothing else.</summary>
    public static byte[] Replace(byte[] png, Annotations annotations)
    {
        using var result = new MemoryStream(png.Length);
        result.Write(png.AsSpan(0, SignatureLength));

        // Our own encoder writes the pixels of a large picture in more chunks than a header is searched for.
        foreach (var (name, at, length) in PngContainer.Chunks(new ByteSource(png), most: int.MaxValue))
        {
            result.Write(PictureChunks.Contains(name) ? png.AsSpan((int)at - 8, (int)length + PngContainer.Framing) : []);
            result.Write(name == "IHDR" ? [.. Chunks(annotations.WithIptcInXmp()).SelectMany(bytes => bytes)] : []);
        }

        result.Write(PngContainer.Chunk("IEND"u8, []));
        return result.ToArray();
    }

    private static bool Opens(string keyword, string start) => keyword.StartsWith(start, StringComparison.Ordinal);

    private static IEnumerable<byte[]> Chunks(Annotations annotations)
    {
        if (annotations.Resolution is { } resolution)
        {
            var (x, y) = resolution.ToWhole();
            var inMetres = resolution.Unit == ResolutionUnit.None ? (byte)0 : (byte)1;
            yield return PngContainer.Chunk("pHYs"u8, [.. ByteSource.BigEndianBytes(x), .. ByteSource.BigEndianBytes(y), inMetres]);
        }

        if (annotations.Exif is { Fields.Count: > 0 })
        {
            yield return PngContainer.Chunk("eXIf"u8, annotations.ExifWithResolution!.ToBytes());
        }

        if (annotations.Xmp is { } xmp)
        {
            yield return InUnicode(XmpKeyword, xmp);
        }

        Note[] iptc = annotations.Iptc is { } datasets ? [new(RawProfile + "iptc", ToRawProfile(Iptc.ToPhotoshop(datasets)))] : [];
        foreach (var (keyword, text) in annotations.Notes.Concat(iptc))
        {
            yield return Ascii.IsValid(text)
                ? PngContainer.Chunk("tEXt"u8, Encoding.Latin1.GetBytes($"{keyword}\0{text}"))
                : InUnicode(keyword, Encoding.UTF8.GetBytes(text));
        }
    }

    // Not compressed, in no stated language, and with no translation of the keyword.
    private static byte[] InUnicode(string keyword, byte[] text) =>
        PngContainer.Chunk("iTXt"u8, [.. Encoding.Latin1.GetBytes(keyword), 0, 0, 0, 0, 0, .. text]);

    private static (string Keyword, byte[] Text)? Text(string name, byte[] chunk, int most)
    {
        var end = Array.IndexOf(chunk, (byte)0);
        if (end is <= 0 or > LongestKeyword || (name != "tEXt" && end + 3 > chunk.Length))
        {
            return null;
        }

        var (start, compressed) = name switch
        {
            "tEXt" => (end + 1, false),
            "zTXt" => (end + 2, true),
            _ => (Past(Past(end + 3)), chunk[end + 1] == 1),
        };
        var text = compressed ? new ZLibStream(new MemoryStream(chunk[start..]), CompressionMode.Decompress).Inflate(most) : chunk[start..];
        return (Encoding.Latin1.GetString(chunk, 0, end), text);

        int Past(int at) => Array.IndexOf(chunk, (byte)0, at) is >= 0 and var zero ? zero + 1 : chunk.Length;
    }

    // An empty line, a name, the length, and then the bytes.
    private static byte[] FromRawProfile(byte[] text)
    {
        var lines = Encoding.Latin1.GetString(text).Split('\n', 4);
        var digits = string.Concat(lines.Skip(3).SelectMany(rest => rest.Where(char.IsAsciiHexDigit)));
        return Convert.FromHexString(digits.AsSpan(0, digits.Length & ~1));
    }

    private static string ToRawProfile(byte[] bytes) =>
        FormattableString.Invariant(
            $"\nIPTC profile\n{bytes.Length,8}\n{string.Join('\n', bytes.Chunk(36).Select(Convert.ToHexStringLower))}\n");
}
