namespace Deblur.Imaging;

/// <summary>A field of a TIFF directory.</summary>
/// <param name="Tag">What it means.</param>
/// <param name="Type">The type of its numbers, by TIFF's code.</param>
/// <param name="Count">How many it has.</param>
/// <param name="Value">Their bytes, little-endian.</param>
internal sealed record TiffField(ushort Tag, ushort Type, int Count, byte[] Value)
{
    /// <summary>The directory that the field points to, in place of a value.</summary>
    public IReadOnlyList<TiffField>? Children { get; init; }
}

/// <summary>Reads a directory of tagged fields, as TIFF, BigTIFF, EXIF and MPO have them. A damaged field counts as absent.</summary>
internal sealed class TiffDirectory
{
    private const int LongestValue = 1024;
    private const int MostFields = 4096;

    private readonly ByteSource _file;
    private readonly int _offsetSize;
    private readonly Dictionary<ushort, long> _entries = [];

    private TiffDirectory(ByteSource file, int offsetSize, long at)
    {
        (_file, _offsetSize) = (file, offsetSize);
        var countSize = offsetSize == 4 ? 2 : 8;
        for (long i = 0, count = Math.Min(file.Number(at, countSize), MostFields); i < count; i++)
        {
            var entry = at + countSize + i * (4 + 2 * offsetSize);
            _entries.TryAdd((ushort)file.Number(entry, 2), entry);
        }
    }

    public bool BigEndian => _file.BigEndian;

    public static TiffDirectory? TryRead(ByteSource file) => Try(() =>
    {
        var ordered = file[0] == 'I' ? file.LittleEndian : file;
        var offsetSize = ordered.Number(2, 2) == 43 ? 8 : 4;
        return new TiffDirectory(ordered, offsetSize, ordered.Number(offsetSize, offsetSize));
    });

    public bool Has(ushort tag) => _entries.ContainsKey(tag);

    public long? Number(ushort tag) => Numbers(tag) is [var first, ..] ? first : null;

    public IEnumerable<TiffDirectory> Children(ushort tag) =>
        Numbers(tag).Select(at => Try(() => new TiffDirectory(_file, _offsetSize, at))).OfType<TiffDirectory>();

    /// <summary>Where a field's entry and its value are in the file.</summary>
    public (long Entry, long At, long Length) Locate(ushort tag)
    {
        var entry = _entries.TryGetValue(tag, out var found) ? found : throw new EndOfStreamException();
        var (word, words) = Layout((ushort)_file.Number(entry + 2, 2));
        var length = word * words * Math.Clamp(_file.Number(entry + 4, _offsetSize), 0, int.MaxValue);
        var inline = entry + 4 + _offsetSize;
        return (entry, length <= _offsetSize ? inline : _file.Number(inline, _offsetSize), length);
    }

    public TiffField? Field(ushort tag) => !Has(tag) ? null : Try(() =>
    {
        var (entry, at, length) = Locate(tag);
        if (length is 0 or > LongestValue)
        {
            return null;
        }

        var (type, value) = ((ushort)_file.Number(entry + 2, 2), _file.Bytes(at, length));
        var (word, words) = Layout(type);
        for (var i = 0; BigEndian && i < value.Length; i += word)
        {
            Array.Reverse(value, i, word);
        }

        return new TiffField(tag, type, value.Length / (word * words), value);
    });

    /// <summary>Every field of a little-endian TIFF as it stands, so that long values stay where they are in the file.</summary>
    public IEnumerable<TiffField> References() => _entries.Select(entry => new TiffField(
        entry.Key, (ushort)_file.Number(entry.Value + 2, 2), (int)_file.Number(entry.Value + 4, 4), _file.Bytes(entry.Value + 8, 4)));

    private long[] Numbers(ushort tag) => Field(tag) is { } field
        ? [.. field.Value.Chunk(Layout(field.Type).Word).Select(word => new ByteSource(word).LittleEndian.Number(0, word.Length))]
        : [];

    // The bytes in a word, and the words in a value: a fraction has two.
    private static (int Word, int Words) Layout(ushort type) => type switch
    {
        1 or 2 or 6 or 7 or 129 => (1, 1),
        3 or 8 => (2, 1),
        4 or 9 or 11 or 13 => (4, 1),
        5 or 10 => (4, 2),
        12 or 16 or 17 or 18 => (8, 1),
        _ => (0, 0),
    };

    private static T? Try<T>(Func<T?> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (EndOfStreamException)
        {
            return null;
        }
    }
}
