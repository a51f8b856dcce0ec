using System.Buffers.Binary;
using System.Text;

namespace Deblur.Imaging.Binary;

/// <summary>Reads small pieces of a file at any offset. Reading past its end throws <see cref="EndOfStreamException"/>.</summary>
internal sealed class ByteSource(Stream stream, bool bigEndian = true)
{
    public ByteSource(byte[] bytes)
        : this(new MemoryStream(bytes, writable: false))
    {
    }

    public long Length { get; } = stream.Length;

    public bool BigEndian => bigEndian;

    public ByteSource LittleEndian => new(stream, bigEndian: false);

    public byte this[long offset] => (byte)Number(offset, 1);

    public static byte[] BigEndianBytes(uint value) => [(byte)(value >> 24), (byte)(value >> 16), (byte)(value >> 8), (byte)value];

    /// <summary>As many of the first <paramref name="count"/> bytes as there are.</summary>
    public byte[] Start(int count) => Bytes(0, Math.Min(count, Length));

    public byte[] All() => Bytes(0, Length);

    public byte[] Bytes(long offset, long count)
    {
        Seek(offset, count);
        var bytes = new byte[count];
        stream.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>A few letters, such as a chunk's name.</summary>
    public string Text(long offset, int count) => Encoding.Latin1.GetString(Bytes(offset, count));

    /// <summary>An unsigned number of up to eight bytes.</summary>
    public long Number(long offset, int size)
    {
        Seek(offset, size);
        Span<byte> bytes = stackalloc byte[sizeof(long)];
        stream.ReadExactly(bigEndian ? bytes[^size..] : bytes[..size]);
        return bigEndian ? BinaryPrimitives.ReadInt64BigEndian(bytes) : BinaryPrimitives.ReadInt64LittleEndian(bytes);
    }

    private void Seek(long offset, long count) =>
        stream.Position = offset >= 0 && count >= 0 && offset <= Length - count ? offset : throw new EndOfStreamException();
}
