using System.Buffers.Binary;
using Deblur.Imaging.Binary;
using Deblur.Imaging.Metadata;

namespace Deblur.Imaging.Containers;

/// <summary>The chunks of a WebP (RFC 9649).</summary>
internal static class WebpContainer
{
    private const int FirstChunk = 12;
    private const int FrameHeader = 16;
    private const byte XmpFlag = 0x04, ExifFlag = 0x08, AlphaFlag = 0x10, ProfileFlag = 0x20;

    public static Container Read(ByteSource file) =>
        Chunks(file).Aggregate(new Container(0, 0) { IsLossless = true }, (container, chunk) => chunk.Name switch
        {
            "VP8X" => container with { Width = file.Number(chunk.At + 4, 3) + 1, Height = file.Number(chunk.At + 7, 3) + 1 },
            "VP8 " => container with { IsLossless = false },
            "ANIM" => container with { IsAnimation = true },
            "EXIF" => container with { Exif = Exif.Read(file.Bytes(chunk.At, chunk.Length)) },
            _ => container,
        });

    /// <summary>The same coded pixels and profile of a still picture, with these annotations and nothing else.</summary>
    public static byte[] Replace(byte[] webp, Annotations annotations, Picture picture)
    {
        var kept = Chunks(new ByteSource(webp).LittleEndian).Where(chunk => chunk.Name is "ICCP" or "ALPH" or "VP8 " or "VP8L").ToList();
        var exif = annotations.ExifWithResolution?.ToBytes();
        var xmp = annotations.WithIptcInXmp().WithNotesInXmp(commentsToo: true).Xmp;
        using var result = new MemoryStream(webp.Length);
        result.Write(webp.AsSpan(0, FirstChunk));

        // Only the extended form, which opens with a VP8X chunk, can have more than the one chunk.
        if (kept.Count > 1 || exif is not null || xmp is not null)
        {
            var flags = (kept.Exists(chunk => chunk.Name == "ICCP") ? ProfileFlag : 0) | (picture.HasAlpha ? AlphaFlag : 0)
                | (exif is null ? 0 : ExifFlag) | (xmp is null ? 0 : XmpFlag);
            result.Write(Chunk("VP8X"u8, [(byte)flags, 0, 0, 0, .. Size(picture.Width), .. Size(picture.Height)]));
        }

        foreach (var (_, at, length) in kept)
        {
            result.Write(Chunk(webp.AsSpan((int)at - 8, 4), webp.AsSpan((int)at, (int)Math.Min(length, webp.Length - at))));
        }

        result.Write([.. exif is null ? [] : Chunk("EXIF"u8, exif), .. xmp is null ? [] : Chunk("XMP "u8, xmp)]);
        BinaryPrimitives.WriteInt32LittleEndian(result.GetBuffer().AsSpan(4), (int)result.Length - 8);
        return result.ToArray();

        static byte[] Size(int side) => [(byte)(side - 1), (byte)((side - 1) >> 8), 0];
    }

    private static IEnumerable<(string Name, long At, long Length)> Chunks(ByteSource file)
    {
        long at = FirstChunk;
        for (var step = 0; step < ReadLimits.MostParts && at + 8 <= Math.Min(file.Length, 8 + file.Number(4, 4)); step++)
        {
            var (name, length) = (file.Text(at, 4), file.Number(at + 4, 4));
            yield return (name, at + 8, length);

            // A frame of an animation holds chunks of its own.
            at += 8 + (name == "ANMF" ? FrameHeader : length + length % 2);
        }
    }

    private static byte[] Chunk(ReadOnlySpan<byte> name, ReadOnlySpan<byte> data)
    {
        byte[] chunk = [.. name, 0, 0, 0, 0, .. data, .. new byte[data.Length % 2]];
        BinaryPrimitives.WriteInt32LittleEndian(chunk.AsSpan(4), data.Length);
        return chunk;
    }
}
