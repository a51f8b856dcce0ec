namespace Deblur.Imaging.Tiff;

/// <summary>Writes TIFFs, and the directories of EXIF.</summary>
internal static class TiffWriter
{
    private const int EntrySize = 12;
    private const int InlineSize = 4;
    private const long HeaderSize = 8;
    private const int Magic = 42;

    /// <summary>
    /// A file of these pages, which all have one byte order. The pixels of all come first, with no gaps, because ImageJ reads an
    /// uncompressed stack as one run from its first page.
    /// </summary>
    public static byte[] File(IReadOnlyList<TiffPage> pages)
    {
        var bigEndian = pages[0].BigEndian;
        var pixelsEnd = HeaderSize + pages.Sum(page => page.Pieces.Sum(piece => (long)piece.Length));
        var at = pixelsEnd + pixelsEnd % 2;

        // A stream that grew as it went, and was then copied, would hold a stack three times over.
        var bytes = new byte[at + pages.Sum(page => (long)Directory(page.WithPiecesAt(new long[page.Pieces.Count]), 0).Length)];
        using var pixels = new MemoryStream(bytes);
        pixels.Write([.. bigEndian ? "MM"u8 : "II"u8, .. Ordered(TiffField.Shorts(0, Magic), bigEndian), 0, 0, 0, 0]);
        var pointer = HeaderSize - InlineSize;
        foreach (var page in pages)
        {
            List<long> offsets = [];
            foreach (var piece in page.Pieces)
            {
                offsets.Add(pixels.Position);
                pixels.Write(piece.Span);
            }

            var fields = page.WithPiecesAt([.. offsets]);
            var directory = Directory(fields, at, bigEndian);
            directory.CopyTo(bytes, at);
            Ordered(TiffField.Longs(0, at), bigEndian).CopyTo(bytes, pointer);
            (pointer, at) = (at + sizeof(ushort) + fields.Length * EntrySize, at + directory.Length);
        }

        return bytes;
    }

    /// <summary>The directory, its long values and its children, to be placed at the offset <paramref name="at"/>.</summary>
    public static byte[] Directory(IReadOnlyList<TiffField> fields, long at, bool bigEndian = false)
    {
        List<byte> entries = [.. Ordered(TiffField.Shorts(0, fields.Count), bigEndian)], values = [];
        var valuesAt = at + sizeof(ushort) + fields.Count * EntrySize + sizeof(int);
        foreach (var field in fields.OrderBy(field => field.Tag))
        {
            var value = field.Children is null ? Ordered(field, bigEndian) : Directory(field.Children, valuesAt + values.Count, bigEndian);
            entries.AddRange(Ordered(TiffField.Shorts(0, field.Tag, field.Type), bigEndian));
            entries.AddRange(Ordered(TiffField.Longs(0, field.Count), bigEndian));
            if (value.Length <= InlineSize)
            {
                entries.AddRange([.. value, .. new byte[InlineSize - value.Length]]);
            }
            else
            {
                entries.AddRange(Ordered(TiffField.Longs(0, valuesAt + values.Count), bigEndian));
                values.AddRange([.. value, .. new byte[value.Length % 2]]);
            }
        }

        // No directory follows.
        return [.. entries, 0, 0, 0, 0, .. values];
    }

    private static byte[] Ordered(TiffField field, bool bigEndian) => (bigEndian ? field.Swapped() : field).Value;
}
