using System.Text;
using Deblur.Imaging.Binary;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Jpeg;
using Deblur.Imaging.Metadata;
using static Deblur.Imaging.Jpeg.JpegSegment;

namespace Deblur.Imaging.Containers;

/// <summary>The segments of a JPEG that are about the picture and no part of it.</summary>
internal static class JpegAnnotations
{
    public const string JfifName = "JFIF\0", ProfileName = "ICC_PROFILE\0", XmpName = "http://ns.adobe.com/xap/1.0/\0";

    private const string ExifName = "Exif\0\0", PhotoshopName = "Photoshop 3.0\0", MoreXmpName = "http://ns.adobe.com/xmp/extension/\0";

    // Each piece of XMP's extension starts with a digest, the whole length, and its own place.
    private const int MoreXmpHeader = 32 + 4 + 4;

    public static Annotations Read(ByteSource file, Exif? exif)
    {
        var header = Header(file).ToList();
        var jfif = Named(App0, JfifName).FirstOrDefault() is [_, _, var unit, var x1, var x0, var y1, var y0, ..]
            ? Resolution.Of(x1 << 8 | x0, y1 << 8 | y0, (ResolutionUnit)(unit + 1))
            : null;
        byte[] more = [.. Named(App1, MoreXmpName).SelectMany(piece => piece.Skip(MoreXmpHeader))];
        return new Annotations
        {
            Exif = exif,
            Resolution = Resolution.Choose(exif?.Resolution, jfif),
            Xmp = Xmp.Join(Named(App1, XmpName).FirstOrDefault(), more),
            Iptc = Iptc.FromPhotoshop([.. Named(App13, PhotoshopName).SelectMany(piece => piece)]),
            Notes = [.. Named(Comment, "").Select(text => new Note(Note.Comment, Note.Decode(text)))],
        };

        IEnumerable<byte[]> Named(byte marker, string name) => header
            .Where(segment => segment.Marker == marker && segment.Opens(file, name))
            .Select(segment => file.Bytes(segment.At + name.Length, segment.Length - name.Length));
    }

    /// <summary>The same coded pixels and profile, with these annotations and nothing else.</summary>
    public static byte[] Replace(byte[] jpeg, Annotations annotations, ICollection<Notice> notices)
    {
        var file = new ByteSource(jpeg);
        var segments = All(jpeg).Where(segment => segment.Marker != EndOfImage).ToList();
        using var result = new MemoryStream(jpeg.Length);
        result.Write([Mark, StartOfImage]);

        // JFIF also says that the samples are YCbCr, so it must not be added to a file that says otherwise.
        if (segments.Exists(segment => segment.Marker == App0 && segment.Opens(file, JfifName))
            || (!segments.Exists(SaysColourModel) && file[segments.First(segment => segment.IsFrame).At + 6] == 1))
        {
            Add(App0, JfifName, Jfif(annotations.Resolution));
        }

        annotations = annotations.WithNotesInXmp();
        var exif = annotations.ExifWithResolution is { } given ? WithRequiredFields(given, file, segments) : null;
        Add(App1, ExifName, Fit("EXIF", exif?.ToBytes(), most => exif!.ToBytes(most)));
        Add(App1, XmpName, Fit("XMP", annotations.Xmp, most => Xmp.Shrink(annotations.Xmp!, most)));
        foreach (var piece in annotations.Iptc is { } iptc ? Iptc.ToPhotoshop(iptc).Chunk(Longest - PhotoshopName.Length) : [])
        {
            Add(App13, PhotoshopName, piece);
        }

        foreach (var note in annotations.Notes.Where(note => note.Keyword == Note.Comment))
        {
            Array.ForEach([.. Encoding.UTF8.GetBytes(note.Text).Chunk(Longest)], piece => Add(Comment, "", piece));
        }

        foreach (var segment in segments.Where(segment => segment.Marker < App0 || SaysColourModel(segment) || HoldsProfile(segment)))
        {
            result.Write(jpeg.AsSpan((segment.At - 4)..segment.End));
        }

        result.Write([Mark, EndOfImage]);
        return result.ToArray();

        bool SaysColourModel(JpegSegment segment) => segment.Marker == App14 && segment.Opens(file, "Adobe");

        bool HoldsProfile(JpegSegment segment) => segment.Marker == App2 && segment.Opens(file, ProfileName);

        void Add(byte marker, string name, byte[]? content) =>
            result.Write(content is null ? [] : Write(marker, [.. Encoding.Latin1.GetBytes(name), .. content]));

        byte[]? Fit(string kind, byte[]? content, Func<int, byte[]?> shrink)
        {
            if (content is null || content.Length <= Longest - XmpName.Length)
            {
                return content;
            }

            notices.Add(FileNotices.MetadataTooLong.With(
                $"The {kind} is longer than a JPEG holds, so its longest fields were left out. A PNG or a TIFF keeps them."));
            return shrink(Longest - XmpName.Length);
        }
    }

    // An Adobe segment ends with 0 where the samples are RGB, and not YCbCr.
    private static Exif WithRequiredFields(Exif exif, ByteSource file, List<JpegSegment> segments)
    {
        var frame = segments.First(segment => segment.IsFrame).At;
        var isRgb = segments.Exists(segment => segment.Marker == App14 && segment.Opens(file, "Adobe") && file[segment.End - 1] == 0);
        byte[] components = file[frame + 5] == 1 ? [1, 0, 0, 0] : isRgb ? [4, 5, 6, 0] : [1, 2, 3, 0];
        var isSrgb = !segments.Exists(segment => segment.Marker == App2 && segment.Opens(file, ProfileName));
        return exif.ForJpeg(file.Number(frame + 3, 2), file.Number(frame + 1, 2), components, isSrgb);
    }

    // Version 1.01, with no thumbnail. Its densities are whole numbers, and EXIF has the exact ones.
    private static byte[] Jfif(Resolution? resolution)
    {
        var (unit, x, y) = resolution is { X: >= 1 and <= ushort.MaxValue, Y: >= 1 and <= ushort.MaxValue }
            ? ((int)resolution.Unit - 1, (int)Math.Round(resolution.X), (int)Math.Round(resolution.Y))
            : (0, 1, 1);
        return [1, 1, (byte)unit, (byte)(x >> 8), (byte)x, (byte)(y >> 8), (byte)y, 0, 0];
    }
}
