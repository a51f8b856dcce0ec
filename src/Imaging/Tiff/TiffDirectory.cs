using Deblur.Imaging.Binary;
using Deblur.Imaging.Formats;

namespace Deblur.Imaging.Tiff;

/// <summary>Reads a directory of tagged fields, as TIFF, BigTIFF, EXIF and MPO have them. A damaged field counts as absent.</summary>
internal sealed class TiffDirectory
{
    private const int LongestUsualValue = 1024;
    private const int MostFields = 1024;

    private readonly ByteSource _file;
    private readonly int _offsetSize;
    private readonly long _at;
    private readonly Dictionary<ushort, long> _entries = [];

    private TiffDirectory(ByteSource file, int offsetSize, long at)
    {
        (_file, _offsetSize, _at) = (file, offsetSize, at);
        var (countSize, entrySize) = (offsetSize == 4 ? 2 : 8, 4 + 2 * offsetSize);
        var count = Math.Clamp(file.Number(at, countSize), 0, MostFields);
        for (var i = 0; i < count; i++)
        {
            var entry = at + countSize + i * entrySize;
            _entries.TryAdd((ushort)file.Number(entry, 2), entry);
        }

        Length = countSize + count * entrySize;
    }

    public bool BigEndian => _file.BigEndian;

    /// <summary>In bytes, without the long values and the pointer to the next.</summary>
    public long Length { get; }

    public IEnumerable<ushort> Tags => _entries.Keys;

    public bool IsLast => _at + Length + _offsetSize > _file.Length || _file.Number(_at + Length, _offsetSize) == 0;

    /// <summary>What makes the file seem to have this directory and no other.</summary>
    public Patch[] Alone
    {
        get
        {
            var pointer = Enumerable.Range(0, _offsetSize).Select(place => (byte)(_at >> 8 * place));
            return [new(_offsetSize, [.. BigEndian ? pointer.Reverse() : pointer]), new(_at + Length, new byte[_offsetSize])];
        }
    }

    public SampleType Samples => new(
        Number(TiffTag.SampleFormat) switch { 2 => SampleKind.Signed, 3 => SampleKind.Float, _ => SampleKind.Unsigned },
        (int)(Number(TiffTag.BitsPerSample) ?? 1));

    public static TiffDirectory? TryRead(ByteSource file) => Try(() =>
    {
        var ordered = file[0] == 'I' ? file.LittleEndian : file;
        var offsetSize = ordered.Number(2, 2) == 43 ? 8 : 4;
        return new TiffDirectory(ordered, offsetSize, ordered.Number(offsetSize, offsetSize));
    });

    /// <summary>Null after the last, and where the next one is missing or was visited before.</summary>
    public TiffDirectory? Next(ISet<long> visited) => IsLast || !visited.Add(_at) ? null : Try(() =>
        _file.Number(_at + Length, _offsetSize) is var next && !visited.Contains(next)
            ? new TiffDirectory(_file, _offsetSize, next)
            : null);

    public bool Has(ushort tag) => _entries.ContainsKey(tag);

    public long? Number(ushort tag) => Numbers(tag) is [var first, ..] ? first : null;

    public long[] Numbers(ushort tag, int longest = LongestUsualValue) => Field(tag, longest)?.Numbers() ?? [];

    public IEnumerable<TiffDirectory> Children(ushort tag) =>
        Numbers(tag).Select(at => Try(() => new TiffDirectory(_file, _offsetSize, at))).OfType<TiffDirectory>();

    /// <summary>Where a field's entry and its value are in the file.</summary>
    public (long Entry, long At, long Length) Locate(ushort tag)
    {
        var entry = _entries.TryGetValue(tag, out var found) ? found : throw new EndOfStreamException();
        var length = TiffField.Size((ushort)_file.Number(entry + 2, 2)) * Math.Clamp(_file.Number(entry + 4, _offsetSize), 0, int.MaxValue);
        var inline = entry + 4 + _offsetSize;
        return (entry, length <= _offsetSize ? inline : _file.Number(inline, _offsetSize), length);
    }

    public TiffField? Field(ushort tag, int longest = LongestUsualValue) => !Has(tag) ? null : Try(() =>
    {
        var (entry, at, length) = Locate(tag);
        var found = length == 0 || length > longest
            ? null
            : new TiffField(tag, (ushort)_file.Number(entry + 2, 2), _file.Bytes(at, length));
        return BigEndian ? found?.Swapped() : found;
    });

    /// <summary>A value as it lies in the file, whatever type it is said to have.</summary>
    public byte[]? Blob(ushort tag) => !Has(tag) ? null : Try(() =>
        Locate(tag) is (_, var at, > 0 and <= ReadLimits.LongestMetadata and var length) ? _file.Bytes(at, length) : null);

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
