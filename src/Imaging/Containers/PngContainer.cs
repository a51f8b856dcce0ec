using System.Buffers.Binary;
using System.IO.Hashing;
using Deblur.Imaging.Binary;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Metadata;

namespace Deblur.Imaging.Containers;

/// <summary>The chunks of a PNG.</summary>
internal static class PngContainer
{
    public const int Framing = 12;

    private const int AfterHeader = 33;
    private const double Unit = 100_000;

    public static Container Read(ByteSource file)
    {
        var chunks = Chunks(file).DistinctBy(chunk => chunk.Name).ToDictionary(chunk => chunk.Name, chunk => (chunk.At, chunk.Length));
        if (chunks.ContainsKey("CgBI"))
        {
            throw Refusals.Variant("a PNG in Apple's CgBI variant");
        }

        var header = Find("IHDR", 13) ?? throw new EndOfStreamException();
        var colours = Find("cICP", 4) is { } codes ? ColourSpace.FromCodes(file[codes], file[codes + 1])
            : chunks.ContainsKey("sRGB") ? null
            : ColourSpace.FromGamma(
                Find("gAMA", 4) is { } gamma ? file.Number(gamma, 4) / Unit : null,
                Find("cHRM", 32) is { } points ? [.. Enumerable.Range(0, 8).Select(i => file.Number(points + 4 * i, 4) / Unit)] : null);
        return new Container(file.Number(header, 4), file.Number(header + 4, 4))
        {
            IsLossless = true,
            Pages = Find("acTL", 8) is { } animation ? (int)Math.Clamp(file.Number(animation, 4), 1, int.MaxValue) : 1,
            Exif = chunks.TryGetValue("eXIf", out var exif) ? Exif.Read(file.Bytes(exif.At, exif.Length)) : null,
            Colours = colours,
            PngColourChunks = colours is null ? [] : [.. Whole("cICP", 4), .. Whole("gAMA", 4), .. Whole("cHRM", 32)],
        };

        long? Find(string name, int length) => chunks.TryGetValue(name, out var chunk) && chunk.Length == length ? chunk.At : null;

        byte[] Whole(string name, int length) => Find(name, length) is { } at ? file.Bytes(at - 8, length + Framing) : [];
    }

    public static byte[] AddChunks(byte[] png, byte[] chunks) => [.. png.AsSpan(0, AfterHeader), .. chunks, .. png.AsSpan(AfterHeader)];

    public static byte[] Chunk(ReadOnlySpan<byte> name, ReadOnlySpan<byte> data)
    {
        byte[] chunk = [0, 0, 0, 0, .. name, .. data, 0, 0, 0, 0];
        BinaryPrimitives.WriteInt32BigEndian(chunk, data.Length);
        BinaryPrimitives.WriteUInt32BigEndian(chunk.AsSpan(^4), Crc32.HashToUInt32(chunk.AsSpan(4..^4)));
        return chunk;
    }

    /// <summary>A chunk that is cut short ends the walk. Whether the picture is complete is for the decoder to say.</summary>
    public static IEnumerable<(string Name, long At, long Length)> Chunks(ByteSource file, int most = ReadLimits.MostParts)
    {
        long at = 8;
        for (var step = 0; step < most && at + Framing <= file.Length; step++)
        {
            var (length, name) = (file.Number(at, 4), file.Text(at + 4, 4));
            if (name == "IEND" || at + Framing + length > file.Length)
            {
                yield break;
            }

            yield return (name, at + 8, length);
            at += Framing + length;
        }
    }
}
