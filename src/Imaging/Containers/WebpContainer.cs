using System.Buffers.Binary;

namespace Deblur.Imaging;

/// <summary>The chunks of a WebP (RFC 9649).</summary>
internal static class WebpContainer
{
    private const int FirstChunk = 12;
    private const int FrameHeader = 16;
    private const int FlagsAt = 20;
    private const byte ExifFlag = 0x08;
    private const byte AlphaFlag = 0x10;

    public static Container Read(ByteSource file)
    {
        var container = new Container(0, 0) { IsLossless = true };
        long at = FirstChunk;
        for (var step = 0; step < Container.MostParts && at + 8 <= Math.Min(file.Length, 8 + file.Number(4, 4)); step++)
        {
            var (name, length) = (file.Text(at, 4), file.Number(at + 4, 4));
            at += 8;
            container = name switch
            {
                "VP8X" => container with { Width = file.Number(at + 4, 3) + 1, Height = file.Number(at + 7, 3) + 1 },
                "VP8 " => container with { IsLossless = false },
                "EXIF" => container with { Exif = Exif.Read(file.Bytes(at, length)) },
                _ => container,
            };

            // A frame of an animation holds chunks of its own.
            at += name == "ANMF" ? FrameHeader : length + length % 2;
        }

        return container;
    }

    public static byte[] AddExif(byte[] webp, Exif exif, Picture picture)
    {
        // Only the extended form, which opens with a VP8X chunk, can have metadata.
        byte[] extension = webp.AsSpan(FirstChunk).StartsWith("VP8X"u8)
            ? []
            : Chunk("VP8X"u8, [picture.HasAlpha ? AlphaFlag : default, 0, 0, 0, .. Size(picture.Width), .. Size(picture.Height)]);
        byte[] result = [.. webp.AsSpan(0, FirstChunk), .. extension, .. webp.AsSpan(FirstChunk), .. Chunk("EXIF"u8, exif.ToBytes())];
        result[FlagsAt] |= ExifFlag;
        BinaryPrimitives.WriteInt32LittleEndian(result.AsSpan(4), result.Length - 8);
        return result;

        static byte[] Size(int side) => [(byte)(side - 1), (byte)((side - 1) >> 8), 0];
    }

    private static byte[] Chunk(ReadOnlySpan<byte> name, byte[] data)
    {
        byte[] chunk = [.. name, 0, 0, 0, 0, .. data, .. new byte[data.Length % 2]];
        BinaryPrimitives.WriteInt32LittleEndian(chunk.AsSpan(4), data.Length);
        return chunk;
    }
}
