using System.Buffers.Binary;

namespace Deblur.Imaging.Tiff;

/// <summary>A field of a TIFF directory.</summary>
/// <param name="Tag">What it means.</param>
/// <param name="Type">The type of its numbers, by TIFF's code.</param>
/// <param name="Value">Their bytes, little-endian.</param>
internal sealed record TiffField(ushort Tag, ushort Type, byte[] Value)
{
    public const ushort Byte = 1, Text = 2, Short = 3, Long = 4, Rational = 5, Undefined = 7;

    /// <summary>The directory that the field points to, in place of a value.</summary>
    public IReadOnlyList<TiffField>? Children { get; init; }

    public int Count => Children is null ? Value.Length / Size(Type) : 1;

    /// <summary>Whether it is neither a pointer nor of a type that only BigTIFF has.</summary>
    public bool IsPlain => Type is < 13 or 129;

    public static TiffField Shorts(ushort tag, params long[] values) => Of(tag, Short, values);

    public static TiffField Longs(ushort tag, params long[] values) => Of(tag, Long, values);

    public static TiffField Directory(ushort tag, IReadOnlyList<TiffField> children) => new(tag, Long, []) { Children = children };

    /// <summary>By continued fractions, which find again the very fraction that was read.</summary>
    public static TiffField Fraction(ushort tag, double value)
    {
        (double Above, double Below) before = (1, 0), now = (Math.Floor(value), 1);
        for (var rest = value % 1; now.Above / now.Below != value && rest > 0; rest = 1 / rest % 1)
        {
            var next = (Above: Math.Floor(1 / rest) * now.Above + before.Above, Below: Math.Floor(1 / rest) * now.Below + before.Below);
            if (Math.Max(next.Above, next.Below) > uint.MaxValue)
            {
                break;
            }

            (before, now) = (now, next);
        }

        return Longs(tag, (long)now.Above, (long)now.Below) with { Type = Rational };
    }

    /// <summary>The bytes in one value; 0 for an unknown type.</summary>
    public static int Size(ushort type) => Word(type) * (type is 5 or 10 ? 2 : 1);

    /// <summary>Its words as whole numbers. A fraction has two.</summary>
    public long[] Numbers() =>
        [.. Value.Chunk(Word(Type)).Select(word => BinaryPrimitives.ReadInt64LittleEndian([.. word, 0, 0, 0, 0, 0, 0, 0]))];

    /// <summary>In the other byte order.</summary>
    public TiffField Swapped()
    {
        byte[] swapped = [.. Value];

        // EXIF's comments are declared as bytes. In Unicode they are UTF-16, in the file's byte order, after the name of their encoding.
        var (start, word) = Type == Undefined && Value.AsSpan().StartsWith("UNICODE\0"u8) ? (8, sizeof(char)) : (0, Word(Type));
        for (var at = start; at + word <= swapped.Length; at += word)
        {
            Array.Reverse(swapped, at, word);
        }

        return this with { Value = swapped };
    }

    private static TiffField Of(ushort tag, ushort type, long[] values) =>
        new(tag, type, [.. values.SelectMany(value => Enumerable.Range(0, Word(type)).Select(place => (byte)(value >> 8 * place)))]);

    private static int Word(ushort type) => type switch
    {
        1 or 2 or 6 or 7 or 129 => 1,
        3 or 8 => 2,
        4 or 5 or 9 or 10 or 11 or 13 => 4,
        12 or 16 or 17 or 18 => 8,
        _ => 0,
    };
}
