namespace Deblur.Imaging.Jpeg;

/// <summary>A Huffman table: how many codes have each length from 1 to 16, and their symbols in order.</summary>
internal sealed record JpegTable(byte[] Counts, byte[] Symbols);

/// <summary>Reads the bits between two markers. Running out of them throws <see cref="EndOfStreamException"/>.</summary>
internal sealed class JpegBits(byte[] jpeg, int from, int end)
{
    // What an encoder can leave in its buffer. A decoder that has lost its place leaves whole blocks, of any length.
    private const int MostJunk = 64;
    private const int ZeroRun = 4;

    private int _byte, _left;

    /// <summary>The first byte that has not been touched.</summary>
    public int At { get; private set; } = from;

    /// <summary>Whether what is left is padding, and no sign of a hole or of a reader that lost its place.</summary>
    public bool RestIsPadding()
    {
        var rest = jpeg.AsSpan(At..end);
        var endsInOnes = (~_byte & ((1 << _left) - 1)) == 0;

        // Zeros decode as pixels, so a file whose end was wiped seems to finish among them.
        var wiped = !jpeg.AsSpan(At - ZeroRun, ZeroRun).ContainsAnyExcept((byte)0);
        return rest.IsEmpty || (rest.ContainsAnyExcept(rest[0]) ? endsInOnes && rest.Length <= MostJunk : !wiped);
    }

    public int Read(int count)
    {
        var value = 0;
        for (; count > 0; count--)
        {
            if (_left == 0)
            {
                (_byte, _left) = (At < end ? jpeg[At] : throw new EndOfStreamException(), 8);

                // A byte of all ones is followed by a zero, which tells it from a marker.
                At += _byte == JpegSegment.Mark ? 2 : 1;
            }

            value = value << 1 | (_byte >> --_left & 1);
        }

        return value;
    }

    public int Symbol(JpegTable? table)
    {
        var (code, first) = (0, 0);
        foreach (var count in table?.Counts ?? [])
        {
            code = 2 * code + Read(1);
            if (code < count)
            {
                return table!.Symbols[first + code];
            }

            (code, first) = (code - count, first + count);
        }

        throw new EndOfStreamException();
    }
}
