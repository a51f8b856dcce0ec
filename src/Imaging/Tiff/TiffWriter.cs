namespace Deblur.Imaging.Tiff;

/// <summary>Writes TIFFs, and the directories of EXIF.</summary>
internal static class TiffWriter
{
    private const int EntrySize = 12;
    private const int InlineSize = 4;
    private const long HeaderSize = 8;
    private const int Magic = 42;

    /// <summary>A file of these pages, which all have one byte order.</summary>
    public static byte[] File(IReadOnlyList<TiffPage> pages)
    {
        var bigEndian = pages[0].BigEndian;
        var bytes = new byte[pages.Aggregate(HeaderSize, EndOf)];
        using var file = new MemoryStream(bytes);
        file.Write([.. bigEndian ? "MM"u8 : "II"u8, .. Ordered(TiffField.Shorts(0, Magic), bigEndian), 0, 0, 0, 0]);
        var pointer = file.Position - InlineSize;
        foreach (var page in pages)
        {
            List<long> offsets = [];
            foreach (var piece in page.Pieces)
            {
                offsets.Add(file.Position);
                file.Write(piece.Span);
            }

            file.Write(new byte[file.Position % 2]);
            var (at, fields) = (file.Position, page.WithPiecesAt([.. offsets]));
            file.Write(Directory(fields, at, bigEndian));
            Ordered(TiffField.Longs(0, at), bigEndian).CopyTo(bytes, pointer);
            pointer = at + sizeof(ushort) + fields.Length * EntrySize;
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

    // A stream that grew as it went, and was then copied, would hold a stack three times over.
    private static long EndOf(long start, TiffPage page)
    {
        var at = start + page.Pieces.Sum(piece => (long)piece.Length);
        at += at % 2;
        return at + Directory(page.WithPiecesAt(new long[page.Pieces.Count]), at).Length;
    }

    private static byte[] Ordered(TiffField field, bool bigEndian) => (bigEndian ? field.Swapped() : field).Value;
}
