namespace Deblur.Imaging;

/// <summary>A file to read. A path, a stream and an array of bytes each convert to one by themselves.</summary>
public sealed class FileSource
{
    private const int BufferLength = 1 << 16;

    private readonly Lock _gate = new();
    private readonly string? _path;
    private readonly Stream? _stream;
    private byte[]? _bytes;

    /// <summary>The file at a path, which is read each time that it is used.</summary>
    public FileSource(string path) => _path = path ?? throw new ArgumentNullException(nameof(path));

    /// <summary>The rest of a stream, which need not seek. It is read at the first use, and left open.</summary>
    public FileSource(Stream stream) => _stream = stream ?? throw new ArgumentNullException(nameof(stream));

    /// <summary>A file in memory, which is neither copied nor changed.</summary>
    public FileSource(byte[] bytes) => _bytes = bytes ?? throw new ArgumentNullException(nameof(bytes));

    /// <inheritdoc cref="FileSource(string)"/>
    public static implicit operator FileSource(string path) => new(path);

    /// <inheritdoc cref="FileSource(Stream)"/>
    public static implicit operator FileSource(Stream stream) => new(stream);

    /// <inheritdoc cref="FileSource(byte[])"/>
    public static implicit operator FileSource(byte[] bytes) => new(bytes);

    internal byte[] Read(long maxBytes, CancellationToken cancellation)
    {
        maxBytes = Math.Min(maxBytes, Array.MaxLength);
        if (_path is not null)
        {
            using var file = File.OpenRead(_path);
            return ReadAll(file, maxBytes, cancellation);
        }

        // Options can serve many calls, and a stream can be read only once.
        lock (_gate)
        {
            _bytes ??= ReadAll(_stream!, maxBytes, cancellation);
            CheckLength(_bytes.Length, maxBytes);
            return _bytes;
        }
    }

    private static byte[] ReadAll(Stream stream, long maxBytes, CancellationToken cancellation)
    {
        var expected = stream.CanSeek ? Math.Max(0, stream.Length - stream.Position) : 0;
        CheckLength(expected, maxBytes);
        using var all = new MemoryStream((int)expected);
        var buffer = new byte[BufferLength];
        while (stream.Read(buffer) is > 0 and var count)
        {
            cancellation.ThrowIfCancellationRequested();
            CheckLength(all.Length + count, maxBytes);
            all.Write(buffer, 0, count);
        }

        return all.Length == all.Capacity ? all.GetBuffer() : all.ToArray();
    }

    private static void CheckLength(long length, long maxBytes)
    {
        if (length > maxBytes)
        {
            throw new DeblurException("file_too_large", $"The file is longer than the limit, {maxBytes} bytes.");
        }
    }
}
