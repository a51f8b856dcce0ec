namespace Deblur.Imaging;

/// <summary>Writes directories of a little-endian TIFF.</summary>
internal static class TiffWriter
{
    private const int EntrySize = 12;
    private const int InlineSize = 4;

    /// <summary>The directory, its long values and its children, to be placed at the offset <paramref name="at"/>.</summary>
    public static byte[] Directory(IReadOnlyList<TiffField> fields, int at)
    {
        using var entries = new MemoryStream();
        using var writer = new BinaryWriter(entries);
        List<byte> values = [];
        var valuesAt = at + sizeof(ushort) + fields.Count * EntrySize + sizeof(int);
        writer.Write((ushort)fields.Count);
        foreach (var field in fields.OrderBy(field => field.Tag))
        {
            var value = field.Children is null ? field.Value : Directory(field.Children, valuesAt + values.Count);
            writer.Write(field.Tag);
            writer.Write(field.Type);
            writer.Write(field.Count);
            if (value.Length <= InlineSize)
            {
                writer.Write([.. value, .. new byte[InlineSize - value.Length]]);
            }
            else
            {
                writer.Write(valuesAt + values.Count);
                values.AddRange([.. value, .. new byte[value.Length % 2]]);
            }
        }

        // No directory follows.
        writer.Write(0);
        return [.. entries.ToArray(), .. values];
    }
}
