using System.Text;
using Deblur.Imaging.Binary;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Metadata;
using static Deblur.Imaging.Jpeg.JpegSegment;

namespace Deblur.Imaging.Containers;

/// <summary>What phones append to a JPEG: an HDR gain map, and then a motion photo's clip.</summary>
/// <param name="GainMap">Null where there is none.</param>
/// <param name="Clip">Null where there is none.</param>
internal sealed record JpegAttachments(GainMap? GainMap, JpegAttachments.Video? Clip)
{
    // Bounds the time spent on what only looks like the start of a picture.
    private const int MostPictures = 16;

    // A video starts with the length of a short box, and its name.
    private const int BoxLengthSize = 4;

    private const string CameraSpace = "http://ns.google.com/photos/1.0/camera/";
    private static readonly string[] DepthSpaces = ["/photos/1.0/depthmap/", "/photos/1.0/image/", "/photos/1.0/audio/", "/photos/dd/"];

    public static JpegAttachments None { get; } = new(null, null);

    /// <summary>Whether the file holds something else, which no result can keep.</summary>
    public bool HasOthers { get; private init; }

    public Attachments Kinds => (GainMap is null ? 0 : Attachments.GainMap) | (Clip is null ? 0 : Attachments.Clip);

    /// <summary>The bytes are searched, and no index is trusted: programs that edit a file often leave its offsets wrong.</summary>
    public static JpegAttachments Read(byte[] jpeg, byte[]? xmp)
    {
        var end = EndOf(jpeg, 0) ?? jpeg.Length;
        var clipAt = FindClip(jpeg, end);
        var (gainMap, others, at) = (default(GainMap), 0, end);
        for (var tried = 0; tried < MostPictures && NextPicture() is { } start; tried++)
        {
            at = EndOf(jpeg, start) is { } last && last <= (clipAt ?? jpeg.Length) ? last : start + 1;
            if (gainMap is null && at > start + 1 && GainMap.From(jpeg[start..at]) is { } found)
            {
                (gainMap, end) = (found, at);
            }
            else
            {
                others++;
            }
        }

        var hasDepth = xmp is not null && DepthSpaces.Any(Encoding.Latin1.GetString(xmp).Contains);
        var clip = clipAt is { } video ? new Video(jpeg.AsMemory(end), video - end) : null;
        return new JpegAttachments(gainMap, clip) { HasOthers = hasDepth || others > CountThumbnailsAndViews(new ByteSource(jpeg)) };

        int? NextPicture() =>
            jpeg.AsSpan(at..(clipAt ?? jpeg.Length)).IndexOf([Mark, StartOfImage, Mark]) is >= 0 and var ahead ? at + ahead : null;
    }

    /// <summary>The result's XMP, with what tells a viewer of these attachments.</summary>
    /// <param name="xmp">The result's so far.</param>
    /// <param name="original">The input's, which says when in the clip the photograph was taken.</param>
    public byte[]? Announce(byte[]? xmp, byte[]? original)
    {
        if (Clip is null && GainMap is not { IsUltraHdr: true })
        {
            return xmp;
        }

        var motion = Clip is null || original is null
            ? null
            : Xmp.Only(original, name => name.NamespaceName == CameraSpace && IsOfMotion(name.LocalName));
        return Xmp.Merge(xmp, Encoding.UTF8.GetBytes(Directory()), motion);

        static bool IsOfMotion(string name) =>
            name.StartsWith("MotionPhoto", StringComparison.Ordinal) || name.StartsWith("MicroVideo", StringComparison.Ordinal);
    }

    /// <summary>A finished JPEG, followed by these attachments.</summary>
    public byte[] AppendTo(byte[] jpeg)
    {
        var clip = Clip is null ? default : Clip.Bytes.Span;
        if (GainMap is null)
        {
            return Clip is null ? jpeg : [.. jpeg, .. clip];
        }

        // In the first picture, ISO's segment has only two version numbers, both 0.
        var iso = GainMap.IsIso ? Write(App2, [.. Encoding.Latin1.GetBytes(GainMap.IsoName), 0, 0, 0, 0]) : [];
        var at = All(jpeg).First(segment => segment.Marker < App0).At - 4;
        var index = MultiPicture.Index(at + iso.Length, jpeg.Length + iso.Length, GainMap.Jpeg.Length);
        return [.. jpeg.AsSpan(..at), .. iso, .. index, .. jpeg.AsSpan(at..), .. GainMap.Jpeg, .. clip];
    }

    private static int? EndOf(byte[] jpeg, int start) => All(jpeg, start).LastOrDefault() is { Marker: EndOfImage } last ? last.End : null;

    private static int? FindClip(byte[] jpeg, int from)
    {
        for (var at = from + BoxLengthSize; at < jpeg.Length && jpeg.AsSpan(at).IndexOf("ftyp"u8) is >= 0 and var ahead; at += ahead + 1)
        {
            if (jpeg.AsSpan(at + ahead - BoxLengthSize) is [0, 0, 0, >= 8, ..])
            {
                return at + ahead - BoxLengthSize;
            }
        }

        return null;
    }

    // Thumbnails are dropped as stale, and further views have a notice of their own.
    private static int CountThumbnailsAndViews(ByteSource file) => Header(file)
        .Where(segment => segment.Marker == App2 && segment.Opens(file, MultiPicture.Name))
        .SelectMany(index => MultiPicture.Classes(file, index))
        .Count(kind => kind is MultiPicture.Thumbnail or MultiPicture.View);

    // Google's list of a file's parts. Padding is what lies between a part and the next.
    private string Directory()
    {
        var padding = Clip is { Start: > 0 } ? $" Item:Padding=\"{Clip.Start}\"" : "";
        var items = Item("Primary", "image/jpeg", GainMap is null ? padding : "")
            + (GainMap is null ? "" : Item("GainMap", "image/jpeg", $" Item:Length=\"{GainMap.Jpeg.Length}\"{padding}"))
            + (Clip is null ? "" : Item("MotionPhoto", Clip.MediaType, $" Item:Length=\"{Clip.Bytes.Length - Clip.Start}\""));
        var version = GainMap is { IsUltraHdr: true } ? $"xmlns:hdrgm=\"{GainMap.UltraHdrSpace}\" hdrgm:Version=\"1.0\"" : "";
        return $"""
            <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Description rdf:about="" {version}
              xmlns:Container="http://ns.google.com/photos/1.0/container/" xmlns:Item="http://ns.google.com/photos/1.0/container/item/">
              <Container:Directory><rdf:Seq>{items}</rdf:Seq></Container:Directory>
            </rdf:Description></rdf:RDF>
            """;

        static string Item(string role, string type, string more) =>
            $"<rdf:li rdf:parseType=\"Resource\"><Container:Item Item:Semantic=\"{role}\" Item:Mime=\"{type}\"{more}/></rdf:li>";
    }

    /// <param name="Bytes">All the rest of the file. Makers wrap a clip in their own ways, and find it from the file's end.</param>
    /// <param name="Start">Where the video itself begins among them.</param>
    internal sealed record Video(ReadOnlyMemory<byte> Bytes, int Start)
    {
        public string MediaType => Bytes.Span[(Start + BoxLengthSize)..].StartsWith("ftypqt"u8) ? "video/quicktime" : "video/mp4";
    }
}
