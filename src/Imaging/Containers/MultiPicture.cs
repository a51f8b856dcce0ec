using Deblur.Imaging.Binary;
using Deblur.Imaging.Jpeg;
using Deblur.Imaging.Tiff;

namespace Deblur.Imaging.Containers;

/// <summary>The index of the JPEGs that follow a JPEG in its file (CIPA DC-007).</summary>
internal static class MultiPicture
{
    public const string Name = "MPF\0";

    /// <summary>Classes of picture: a large thumbnail, and one view of a stereo or panoramic set.</summary>
    public const int Thumbnail = 1, View = 2;

    private const ushort VersionTag = 0xB000, CountTag = 0xB001, EntriesTag = 0xB002;
    private const int EntryLength = 16;
    private const uint Primary = 0x030000;

    // Offsets count from the index's TIFF header, which follows the segment's marker, length and name.
    private const int HeaderAt = 8;

    /// <summary>The class of each picture after the first.</summary>
    public static IEnumerable<int> Classes(ByteSource file, JpegSegment segment)
    {
        var directory = TiffDirectory.TryRead(new ByteSource(file.Bytes(segment.At + Name.Length, segment.Length - Name.Length)));
        var entries = directory?.Field(EntriesTag)?.Value.Chunk(EntryLength) ?? [];
        return entries.Skip(1).Where(entry => entry.Length == EntryLength).Select(entry => (int)entry[directory!.BigEndian ? 1 : 2]);
    }

    /// <summary>The segment that lists one more picture, which directly follows the first.</summary>
    /// <param name="at">Where the segment will be in the first picture.</param>
    /// <param name="firstLength">In bytes, without this segment.</param>
    /// <param name="secondLength">In bytes.</param>
    public static byte[] Index(int at, int firstLength, int secondLength)
    {
        var end = (uint)(firstLength + Segment(0, 0).Length);
        return Segment(end, (uint)(end - at - HeaderAt));

        byte[] Segment(uint length, uint offset)
        {
            uint[] entries = [Primary, length, 0, 0, 0, (uint)secondLength, offset, 0];
            TiffField[] fields =
            [
                new(VersionTag, TiffField.Undefined, [.. "0100"u8]), TiffField.Longs(CountTag, 2),
                new(EntriesTag, TiffField.Undefined, [.. entries.SelectMany(ByteSource.BigEndianBytes)]),
            ];
            return JpegSegment.Write(
                JpegSegment.App2, [.. "MPF\0MM\0*"u8, 0, 0, 0, 8, .. TiffWriter.Directory(fields, at: 8, bigEndian: true)]);
        }
    }
}
