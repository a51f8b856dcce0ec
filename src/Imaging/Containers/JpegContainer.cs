using System.Buffers.Binary;

namespace Deblur.Imaging;

/// <summary>The segments of a JPEG, up to its first scan (ITU-T T.81, annex B).</summary>
internal static class JpegContainer
{
    private const byte App0 = 0xE0;
    private const byte App1 = 0xE1;
    private const byte App2 = 0xE2;
    private const byte StartOfScan = 0xDA;
    private const ushort MultiPictureEntries = 0xB002;

    // libvips hands libjpeg 4 KB at a time.
    private const int ReadAhead = 4096 + 64;

    public static Container Read(ByteSource file)
    {
        var container = new Container(0, 0);
        foreach (var (marker, at, length) in Segments(file))
        {
            container = marker switch
            {
                0xC0 or 0xC1 or 0xC2 => WithFrame(container, file, at),
                0xC3 or 0xC7 or 0xCB or 0xCF or 0xF7 => throw Refusals.Variant("a lossless JPEG"),
                0xC5 or 0xC6 or 0xCD or 0xCE => throw Refusals.Variant("a hierarchical JPEG"),
                0xC9 or 0xCA => throw Refusals.Variant("an arithmetic-coded JPEG"),
                App1 when container.Exif is null && length > 6 && file.Text(at, 5) == "Exif\0" =>
                    container with { Exif = Exif.Read(file.Bytes(at, length)) },
                App2 when length > 4 && file.Text(at, 4) == "MPF\0" =>
                    container with { Pages = CountViews(file.Bytes(at + 4, length - 4)) },
                _ => container,
            };
        }

        return container;
    }

    /// <summary>
    /// Whether a decoder that had all its pixels after <paramref name="read"/> bytes had lost its place, which libjpeg does not notice.
    /// What it left before the end marker may only be the zeros with which some cameras pad their files.
    /// </summary>
    public static bool StoppedEarly(ByteSource file, long read)
    {
        var scan = Segments(file).Last().At;
        ReadOnlySpan<byte> data = file.Bytes(scan, file.Length - scan);
        var end = data.IndexOf([(byte)0xFF, (byte)0xD9]);
        return end > read - scan && Math.Abs(data[..end].TrimEnd((byte)0).Length + scan - read) > ReadAhead;
    }

    /// <summary>
    /// Mends the commonest harmless quirks before the decoder sees them: stray bytes between segments, and a sequential scan that does
    /// not state its full range. Its complaints cannot be relied on, since libvips keeps one error message for all threads.
    /// </summary>
    public static IEnumerable<Patch> Repairs(ByteSource file)
    {
        var (end, sequential) = (2L, false);
        foreach (var (marker, at, length) in Segments(file))
        {
            if (at - 4 > end)
            {
                yield return new Patch(end, [.. Enumerable.Repeat((byte)0xFF, (int)(at - 4 - end))]);
            }

            (end, sequential) = (at + length, sequential || marker is 0xC0 or 0xC1);
            if (marker == StartOfScan && sequential)
            {
                yield return new Patch(end - 3, [0, 63, 0]);
            }
        }
    }

    public static byte[] AddExif(byte[] jpeg, Exif exif)
    {
        byte[] segment = [0xFF, App1, 0, 0, .. "Exif\0\0"u8, .. exif.ToBytes()];
        BinaryPrimitives.WriteUInt16BigEndian(segment.AsSpan(2), checked((ushort)(segment.Length - 2)));
        var at = jpeg[3] == App0 ? 4 + BinaryPrimitives.ReadUInt16BigEndian(jpeg.AsSpan(4)) : 2;
        return [.. jpeg.AsSpan(0, at), .. segment, .. jpeg.AsSpan(at)];
    }

    private static IEnumerable<(byte Marker, long At, long Length)> Segments(ByteSource file)
    {
        long at = 2;
        for (var step = 0; step < Container.MostParts; step++)
        {
            // Decoders pass over fill, stray bytes and markers that have no length.
            var marker = file[at + 1];
            if (file[at] != 0xFF || marker is 0 or 1 or 0xFF or (>= 0xD0 and <= 0xD8))
            {
                at++;
                continue;
            }

            var length = file.Number(at + 2, 2);
            yield return (marker, at + 4, length - 2);
            if (marker == StartOfScan)
            {
                yield break;
            }

            at += 2 + length;
        }

        throw new EndOfStreamException();
    }

    private static Container WithFrame(Container container, ByteSource file, long at) => (file[at], file.Number(at + 1, 2)) switch
    {
        (12, _) => throw Refusals.Variant("a 12-bit JPEG"),
        (_, 0) => throw Refusals.Variant("a JPEG that gives its height in a DNL marker"),
        (_, var height) => container with { Width = file.Number(at + 3, 2), Height = height },
    };

    // CIPA DC-007: views of a stereo or panoramic set are of class 2. Thumbnails and gain maps are not pictures of their own.
    private static int CountViews(byte[] index)
    {
        var directory = TiffDirectory.TryRead(new ByteSource(index));
        var entries = directory?.Field(MultiPictureEntries)?.Value.Chunk(16) ?? [];
        return 1 + entries.Skip(1).Count(entry => entry.Length == 16 && entry[directory!.BigEndian ? 1 : 2] == 2);
    }
}
