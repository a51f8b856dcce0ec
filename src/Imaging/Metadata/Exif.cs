namespace Deblur.Imaging;

/// <summary>
/// The EXIF that a result keeps. Tags are kept by name, so that location, the thumbnail and makers' notes, which can hold both,
/// never are.
/// </summary>
/// <param name="Fields">The first directory, without the orientation: a result is upright.</param>
/// <param name="Orientation">The input's, from 1 to 8.</param>
internal sealed record Exif(IReadOnlyList<TiffField> Fields, int Orientation)
{
    private const ushort OrientationTag = 0x0112;
    private const ushort PhotoDirectory = 0x8769;
    private const ushort InteroperabilityDirectory = 0xA005;
    private const ushort EquivalentFocalLength = 0xA405;
    private const ushort LongType = 4;

    private static readonly ushort[] MainTags =
    [
        0x010E, 0x013B, 0x8298, // description, artist, copyright
        0x010F, 0x0110, 0x0132, // make, model, time
        0x011A, 0x011B, 0x0128, // resolution
    ];

    private static readonly ushort[] PhotoTags =
    [
        0x9000, 0xA001, // version, colour space
        0x9003, 0x9004, 0x9010, 0x9011, 0x9012, 0x9290, 0x9291, 0x9292, // times, their zones and their fractions
        0x829A, 0x829D, 0x8822, 0x8827, 0x9201, 0x9202, 0x9204, 0x9207, 0x9209, 0xA402, 0xA403, // exposure, flash, white balance
        0x920A, 0xA405, 0xA432, 0xA433, 0xA434, // focal length, lens
    ];

    // The index, by which a camera that embeds no profile says Adobe RGB.
    private static readonly ushort[] InteroperabilityTags = [0x0001];

    /// <summary>In millimetres, as on 35 mm film. Cameras write 0 where they do not know.</summary>
    public double? FocalLength => Fields
        .Where(entry => entry.Tag == PhotoDirectory)
        .SelectMany(photo => photo.Children ?? [])
        .FirstOrDefault(entry => entry.Tag == EquivalentFocalLength) is { Type: 3 or LongType, Value: [var low, var high, ..] }
        && (low | high << 8) is > 0 and var length ? length : null;

    /// <summary>Reads a block of EXIF, with or without JPEG's prefix. A damaged one is no reason to refuse the picture.</summary>
    public static Exif? Read(byte[] block)
    {
        var tiff = block.AsSpan().StartsWith("Exif\0"u8) ? [.. block.Skip(6)] : block;
        return TiffDirectory.TryRead(new ByteSource(tiff)) is { } first ? From(first) : null;
    }

    public static Exif From(TiffDirectory first) => new(
        [
            .. Keep(first, MainTags),
            .. Child(first, PhotoDirectory, photo =>
                [.. Keep(photo, PhotoTags), .. Child(photo, InteroperabilityDirectory, last => Keep(last, InteroperabilityTags))]),
        ],
        first.Number(OrientationTag) is >= 1 and <= 8 and var orientation ? (int)orientation : 1);

    public byte[] ToBytes() => [.. "II*\0"u8, 8, 0, 0, 0, .. TiffWriter.Directory(Fields, at: 8)];

    private static TiffField[] Keep(TiffDirectory directory, ushort[] tags) => [.. tags.Select(directory.Field).OfType<TiffField>()];

    private static TiffField[] Child(TiffDirectory parent, ushort tag, Func<TiffDirectory, TiffField[]> keep) =>
        parent.Children(tag).Select(keep).FirstOrDefault() is [_, ..] kept
            ? [new TiffField(tag, LongType, 1, []) { Children = kept }]
            : [];
}
