using Deblur.Imaging.Binary;

namespace Deblur.Imaging.Metadata;

/// <summary>The datasets of IPTC's Information Interchange Model, and Photoshop's resource that carries them in a JPEG.</summary>
internal static class Iptc
{
    private const byte Mark = 0x1C, Application = 2;
    private const ushort Resource = 0x0404;

    // The content's place as a code and as a name; the city, the spot, the state; the country as a code and as a name.
    private static readonly int[] Places = [26, 27, 90, 92, 95, 100, 101];

    // The picture's orientation, and a preview of it.
    private static readonly int[] Stale = [131, 200, 201, 202];

    private static readonly Dictionary<int, string> Keywords = new()
    {
        [5] = Note.Title,
        [25] = Note.Keywords,
        [80] = Note.Author,
        [116] = Note.Copyright,
        [120] = Note.Description,
        [90] = "City",
        [95] = "State",
        [101] = "Country",
        [105] = "Headline",
        [110] = "Credit",
        [115] = "Source",
    };

    /// <summary>The whole datasets at the start of a block; null where there is none.</summary>
    public static byte[]? From(byte[]? block) => Without(block ?? [], Stale);

    public static byte[]? WithoutLocation(byte[] iptc) => Without(iptc, Places);

    public static Note[] ToNotes(byte[] iptc) =>
    [
        .. Datasets(iptc)
            .Where(dataset => dataset.Record == Application && Keywords.ContainsKey(dataset.Number))
            .Select(dataset => new Note(Keywords[dataset.Number], Note.Decode(iptc.AsSpan(dataset.Value)))),
    ];

    public static byte[]? FromPhotoshop(byte[] resources)
    {
        var block = new ByteSource(resources);
        for (long at = 0; at + 12 <= block.Length && block.Text(at, 4) == "8BIM";)
        {
            // A name with its length before it, and then the data. Both are padded to an even length.
            var size = at + 6 + (block[at + 6] + 2 & ~1);
            var length = size + 4 <= block.Length ? Math.Min(block.Number(size, 4), block.Length - size - 4) : -1;
            if (length >= 0 && block.Number(at + 4, 2) == Resource)
            {
                return From(block.Bytes(size + 4, length));
            }

            at = size + 4 + (length + 1 & ~1);
        }

        return null;
    }

    public static byte[] ToPhotoshop(byte[] iptc) =>
    [
        .. "8BIM"u8, Resource >> 8, Resource & 0xFF, 0, 0, .. ByteSource.BigEndianBytes((uint)iptc.Length),
        .. iptc, .. new byte[iptc.Length % 2],
    ];

    private static byte[]? Without(byte[] iptc, int[] numbers) => Datasets(iptc)
        .Where(dataset => dataset.Record != Application || !numbers.Contains(dataset.Number))
        .SelectMany(dataset => iptc[dataset.Start..dataset.Value.End])
        .ToArray() is [_, ..] kept ? kept : null;

    private static IEnumerable<(int Record, int Number, int Start, Range Value)> Datasets(byte[] iptc)
    {
        var block = new ByteSource(iptc);
        for (var at = 0; at + 5 <= iptc.Length && iptc[at] == Mark;)
        {
            // With its top bit set, the length says how many bytes the real length has.
            var (value, length) = (at + 5, block.Number(at + 3, 2));
            if (length - 0x8000 is > 0 and <= 4 and var size && value + size <= iptc.Length)
            {
                (value, length) = (value + (int)size, block.Number(value, (int)size));
            }

            if (value + length > iptc.Length)
            {
                yield break;
            }

            yield return (iptc[at + 1], iptc[at + 2], at, value..(value + (int)length));
            at = value + (int)length;
        }
    }
}
