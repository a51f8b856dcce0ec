using Deblur.Imaging.Binary;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Metadata;
using static Deblur.Imaging.Jpeg.JpegSegment;

namespace Deblur.Imaging.Containers;

/// <summary>The segments of a JPEG, up to its first scan (ITU-T T.81, annex B).</summary>
internal static class JpegContainer
{
    // libvips hands libjpeg 4 KB at a time.
    private const int ReadAhead = 4096 + 64;

    public static Container Read(ByteSource file)
    {
        var container = new Container(0, 0);
        foreach (var segment in Header(file))
        {
            var (marker, at, length) = segment;
            container = marker switch
            {
                0xC0 or 0xC1 or 0xC2 => WithFrame(container, file, at) with { IsProgressive = marker == 0xC2 },
                0xC3 or 0xC7 or 0xCB or 0xCF or 0xF7 => throw Refusals.Variant("a lossless JPEG"),
                0xC5 or 0xC6 or 0xCD or 0xCE => throw Refusals.Variant("a hierarchical JPEG"),
                0xC9 or 0xCA => throw Refusals.Variant("an arithmetic-coded JPEG"),
                App1 when container.Exif is null && length > 6 && file.Text(at, 5) == "Exif\0" =>
                    container with { Exif = Exif.Read(file.Bytes(at, length)) },
                App2 when segment.Opens(file, MultiPicture.Name) =>
                    container with { Pages = 1 + MultiPicture.Classes(file, segment).Count(kind => kind == MultiPicture.View) },
                _ => container,
            };
        }

        return container;
    }

    /// <summary>
    /// Whether a decoder that had all its pixels after <paramref name="read"/> bytes may have lost its place, unnoticed by libjpeg.
    /// What it left before the end marker may only be the zeros with which some cameras pad their files.
    /// </summary>
    public static bool StoppedEarly(ByteSource file, long read)
    {
        var scan = Header(file).Last().At;
        ReadOnlySpan<byte> data = file.Bytes(scan, file.Length - scan);
        var end = data.IndexOf([Mark, EndOfImage]);
        return end < 0 || (end > read - scan && Math.Abs(data[..end].TrimEnd((byte)0).Length + scan - read) > ReadAhead);
    }

    private static Container WithFrame(Container container, ByteSource file, long at) => (file[at], file.Number(at + 1, 2)) switch
    {
        (12, _) => throw Refusals.Variant("a 12-bit JPEG"),
        (_, 0) => throw Refusals.Variant("a JPEG that gives its height in a DNL marker"),
        (_, var height) => container with { Width = file.Number(at + 3, 2), Height = height },
    };
}
