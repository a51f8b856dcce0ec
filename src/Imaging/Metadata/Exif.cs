using Deblur.Imaging.Binary;
using Deblur.Imaging.Tiff;

namespace Deblur.Imaging.Metadata;

/// <summary>The fields of EXIF, or of a TIFF's own directory, that are still true of a result.</summary>
/// <param name="Fields">The first directory, without the orientation and the resolution.</param>
internal sealed record Exif(IReadOnlyList<TiffField> Fields)
{
    public const ushort PhotoDirectory = 0x8769, OrientationTag = 0x0112;

    private const ushort GpsDirectory = 0x8825, InteroperabilityDirectory = 0xA005;
    private const ushort ColourSpaceTag = 0xA001, EquivalentFocalLength = 0xA405;
    private const ushort ComponentsTag = 0x9101, WidthTag = 0xA002, HeightTag = 0xA003;

    // The first directory also says how pixels are stored, and its private tags can point anywhere, so its tags are kept by name.
    private static readonly ushort[] MainTags =
    [
        0x010D, 0x010E, 0x011D, 0x013B, 0x8298, // document, description, page, artist, copyright
        0x010F, 0x0110, 0x0131, 0x0132, 0x013C, // make, model, software, time, computer
        0x4746, 0x4749, 0x9C9B, 0x9C9C, 0x9C9D, 0x9C9E, 0x9C9F, // Windows's rating, title, comment, author, keywords and subject
    ];

    // GeoTIFF's scale, tie points, transformation and keys.
    private static readonly ushort[] MapTags = [33550, 33922, 34264, 34735, 34736, 34737];

    private static readonly ushort[] StaleTags =
    [
        0x927C, 0xEA1C, 0xEA1D, // the maker's notes, which point into the old file and can hold a thumbnail and a place; padding
        ComponentsTag, 0x9102, WidthTag, HeightTag, 0xA302, 0x9214, 0xA214, // how the pixels were stored, and places among them
        InteroperabilityDirectory,
    ];

    // Tables of the sensor's response, of camera settings and of exposure times. Their bytes follow the file's order, in mixed sizes.
    private static readonly ushort[] OrderedTables = [0x8828, 0xA20C, 0xA40B, 0xA462];

    // The index, by which a camera that embeds no profile says Adobe RGB.
    private static readonly ushort[] InteroperabilityTags = [0x0001];

    /// <summary>The input's, from 1 to 8.</summary>
    public int Orientation { get; private init; } = 1;

    public Resolution? Resolution { get; private init; }

    /// <summary>In millimetres, as on 35 mm film. Cameras write 0 where they do not know.</summary>
    public double? FocalLength => Fields
        .Where(entry => entry.Tag == PhotoDirectory)
        .SelectMany(photo => photo.Children ?? [])
        .FirstOrDefault(entry => entry.Tag == EquivalentFocalLength)?.Numbers()
            is [> 0 and <= ushort.MaxValue and var length] ? length : null;

    /// <summary>Reads a block of EXIF, with or without JPEG's prefix. A damaged one is no reason to refuse the picture.</summary>
    public static Exif? Read(byte[] block)
    {
        var tiff = block.AsSpan().StartsWith("Exif\0"u8) ? [.. block.Skip(6)] : block;
        return TiffDirectory.TryRead(new ByteSource(tiff)) is { } first ? From(first) : null;
    }

    public static Exif From(TiffDirectory first) => new(
        [
            .. Keep(first, [.. MainTags, .. MapTags]),
            .. Child(first, GpsDirectory, gps => Keep(gps, gps.Tags)),
            .. Child(first, PhotoDirectory, photo =>
            [
                .. Keep(photo, photo.Tags.Except([.. StaleTags, GpsDirectory, PhotoDirectory, .. first.BigEndian ? OrderedTables : []])),
                .. Child(photo, InteroperabilityDirectory, last => Keep(last, InteroperabilityTags)),
            ]),
        ])
    {
        Orientation = first.Number(OrientationTag) is >= 1 and <= 8 and var orientation ? (int)orientation : 1,
        Resolution = Resolution.From(first),
    };

    public Exif WithoutLocation() =>
        this with { Fields = Where(Fields, entry => entry.Tag != GpsDirectory && !MapTags.Contains(entry.Tag)) };

    /// <summary>For pixels that are no longer in the colours that the camera was set to.</summary>
    public Exif WithoutColourSpace() =>
        this with { Fields = Where(Fields, entry => entry.Tag is not (ColourSpaceTag or InteroperabilityDirectory)) };

    /// <summary>With the fields that EXIF requires of a JPEG, and forbids in part in a TIFF. Those that it has already stay.</summary>
    /// <param name="width">As stored.</param>
    /// <param name="height">As stored.</param>
    /// <param name="components">What each channel is, by EXIF's numbers.</param>
    /// <param name="isSrgb">Whether the picture has no profile.</param>
    public Exif ForJpeg(long width, long height, byte[] components, bool isSrgb)
    {
        const ushort VersionTag = 0x9000, FlashpixTag = 0xA000, ChromaPlaceTag = 0x0213, Centred = 1, Srgb = 1, Uncalibrated = 0xFFFF;
        TiffField[] photo =
        [
            .. Fields.FirstOrDefault(entry => entry.Tag == PhotoDirectory)?.Children ?? [],
            new(VersionTag, TiffField.Undefined, [.. "0232"u8]), new(FlashpixTag, TiffField.Undefined, [.. "0100"u8]),
            new(ComponentsTag, TiffField.Undefined, components), TiffField.Shorts(ColourSpaceTag, isSrgb ? Srgb : Uncalibrated),
            TiffField.Shorts(WidthTag, width), TiffField.Shorts(HeightTag, height),
        ];
        TiffField[] main =
        [
            TiffField.Directory(PhotoDirectory, [.. photo.DistinctBy(entry => entry.Tag)]),
            .. Fields, .. Resolution.ExifsDefault.ToFields(), TiffField.Shorts(ChromaPlaceTag, Centred),
        ];
        return this with { Fields = [.. main.DistinctBy(entry => entry.Tag)] };
    }

    /// <param name="most">The most bytes, to keep within which the longest fields are left out.</param>
    public byte[] ToBytes(int most = int.MaxValue)
    {
        for (var longest = Math.Min(most, ReadLimits.LongestMetadata); ; longest /= 2)
        {
            var fields = Where(Fields, entry => entry.Value.Length <= longest);
            byte[] block = [.. "II*\0"u8, 8, 0, 0, 0, .. TiffWriter.Directory(fields, at: 8)];
            if (block.Length <= most)
            {
                return block;
            }
        }
    }

    private static TiffField[] Where(IReadOnlyList<TiffField> fields, Func<TiffField, bool> keep) =>
    [
        .. fields.Where(keep)
            .Select(entry => entry.Children is null ? entry : entry with { Children = Where(entry.Children, keep) })
            .Where(entry => entry.Children is not []),
    ];

    // Many fields can point to the same long value, so they share one allowance.
    private static List<TiffField> Keep(TiffDirectory directory, IEnumerable<ushort> tags)
    {
        List<TiffField> kept = [];
        var room = ReadLimits.LongestMetadata;
        foreach (var tag in tags)
        {
            if (directory.Field(tag, room) is { IsPlain: true } entry)
            {
                kept.Add(entry);
                room -= entry.Value.Length;
            }
        }

        return kept;
    }

    private static TiffField[] Child(TiffDirectory parent, ushort tag, Func<TiffDirectory, List<TiffField>> keep) =>
        parent.Children(tag).Select(keep).FirstOrDefault() is [_, ..] kept ? [TiffField.Directory(tag, kept)] : [];
}
