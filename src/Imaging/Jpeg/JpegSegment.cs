using Deblur.Imaging.Binary;

namespace Deblur.Imaging.Jpeg;

/// <summary>A marker, and where its parameters are in the file (ITU-T T.81, annex B).</summary>
internal readonly record struct JpegSegment(byte Marker, int At, int Length)
{
    public const byte Mark = 0xFF, StartOfImage = 0xD8, EndOfImage = 0xD9, StartOfScan = 0xDA, FirstRestart = 0xD0;
    public const byte App0 = 0xE0, App1 = 0xE1, App2 = 0xE2, App13 = 0xED, App14 = 0xEE, Comment = 0xFE;

    /// <summary>The most bytes of parameters.</summary>
    public const int Longest = ushort.MaxValue - 2;

    /// <summary>Past the parameters, and, from <see cref="All"/>, past a scan's coded data.</summary>
    public int End { get; private init; } = At + Length;

    public bool IsFrame => Marker is 0xC0 or 0xC1 or 0xC2;

    /// <summary>Whether its parameters start with this name.</summary>
    public bool Opens(ByteSource file, string name) => Length >= name.Length && file.Text(At, name.Length) == name;

    /// <summary>The segments up to and including the first scan's.</summary>
    public static IEnumerable<JpegSegment> Header(ByteSource file)
    {
        var segment = new JpegSegment(StartOfImage, 2, 0);
        for (var step = 0; segment.Marker != StartOfScan; step++)
        {
            segment = step < ReadLimits.MostParts && Next(file, segment.End) is { Marker: not EndOfImage } next
                ? next
                : throw new EndOfStreamException();
            yield return segment;
        }
    }

    /// <summary>Every whole segment, ending with the end marker if the picture has one.</summary>
    /// <param name="jpeg">The file.</param>
    /// <param name="start">Where the picture starts in it.</param>
    public static IEnumerable<JpegSegment> All(byte[] jpeg, int start = 0)
    {
        var file = new ByteSource(jpeg);
        var segment = new JpegSegment(StartOfImage, start + 2, 0);
        for (var step = 0; step < ReadLimits.MostParts && segment.Marker != EndOfImage && Next(file, segment.End) is { } next; step++)
        {
            yield return segment = next.Marker == StartOfScan ? next with { End = NextMarker(jpeg, next.End, restarts: false) } : next;
        }
    }

    /// <summary>Where coded data ends: at a marker's first fill byte, or at the end of the file.</summary>
    public static int NextMarker(ReadOnlySpan<byte> jpeg, int from, bool restarts)
    {
        while (jpeg[from..].IndexOf(Mark) is >= 0 and var ahead)
        {
            var at = from + ahead;
            var fill = jpeg[at..].IndexOfAnyExcept(Mark);
            if (fill < 0 || (jpeg[at + fill] != 0 && (restarts || jpeg[at + fill] is < FirstRestart or >= StartOfImage)))
            {
                return at;
            }

            from = at + fill;
        }

        return jpeg.Length;
    }

    public static byte[] Write(byte marker, ReadOnlySpan<byte> parameters) =>
        [Mark, marker, checked((byte)((parameters.Length + 2) >> 8)), (byte)(parameters.Length + 2), .. parameters];

    // Decoders pass over fill, stray bytes and markers that have no length.
    private static JpegSegment? Next(ByteSource file, long at)
    {
        for (var last = Math.Min(file.Length - 2, at + ReadLimits.MostParts); at <= last; at++)
        {
            var marker = file[at + 1];
            if (file[at] != Mark || marker is 0 or 1 or Mark or (>= FirstRestart and <= StartOfImage))
            {
                continue;
            }

            var length = marker == EndOfImage || at + 4 > file.Length ? 0 : file.Number(at + 2, 2);
            return marker == EndOfImage ? new JpegSegment(marker, (int)at + 2, 0)
                : length >= 2 && at + 2 + length <= Math.Min(file.Length, int.MaxValue) ? new(marker, (int)at + 4, (int)length - 2)
                : null;
        }

        return null;
    }
}
