using System.Text;
using Deblur.Imaging.Binary;
using Deblur.Imaging.Jpeg;
using Deblur.Imaging.Metadata;
using static Deblur.Imaging.Jpeg.JpegSegment;

namespace Deblur.Imaging.Containers;

/// <summary>
/// The second JPEG of an HDR photograph. Its own segments say how to apply it: as XMP in Ultra HDR and in Apple's files, or as
/// ISO 21496-1 has it.
/// </summary>
internal sealed record GainMap(byte[] Jpeg)
{
    public const string UltraHdrSpace = "http://ns.adobe.com/hdr-gain-map/1.0/";
    public const string IsoName = "urn:iso:std:iso:ts:21496:-1\0";

    private static readonly string[] XmpSpaces = ["/hdr-gain-map/", "/HDRGainMap/", "/pixeldatainfo/"];
    private static readonly string[] Marks = [UltraHdrSpace, "hdrgainmap", IsoName];

    public bool IsUltraHdr => Says(UltraHdrSpace);

    public bool IsIso => Says(IsoName);

    /// <summary>Null where the JPEG is something else. Metadata that it does not need goes, since it could hold a place.</summary>
    public static GainMap? From(byte[] jpeg) =>
        Marks.Any(new GainMap(jpeg).Says) ? new GainMap([Mark, StartOfImage, .. Parts(jpeg, _ => true), Mark, EndOfImage]) : null;

    /// <summary>The same gain map, with the pixels of a JPEG that has no metadata.</summary>
    public GainMap WithPixels(byte[] jpeg) => new(
        [Mark, StartOfImage, .. Parts(Jpeg, own => own is App1 or App2), .. Parts(jpeg, other => other < App0), Mark, EndOfImage]);

    private static byte[] Parts(byte[] jpeg, Func<byte, bool> wanted)
    {
        var file = new ByteSource(jpeg);
        using var parts = new MemoryStream();
        foreach (var segment in All(jpeg).Where(segment => segment.Marker != EndOfImage && wanted(segment.Marker)))
        {
            parts.Write(segment.Marker switch
            {
                App1 when segment.Opens(file, JpegAnnotations.XmpName) =>
                    OwnXmp(jpeg[(segment.At + JpegAnnotations.XmpName.Length)..segment.End]),
                < App0 or App14 => Whole(segment),
                App0 when segment.Opens(file, JpegAnnotations.JfifName) => Whole(segment),
                App2 when segment.Opens(file, IsoName) || segment.Opens(file, JpegAnnotations.ProfileName) => Whole(segment),
                _ => [],
            });
        }

        return parts.ToArray();

        byte[] Whole(JpegSegment segment) => jpeg[(segment.At - 4)..segment.End];
    }

    private static byte[] OwnXmp(byte[] packet) =>
        Xmp.Only(packet, name => XmpSpaces.Any(name.NamespaceName.Contains)) is { } own
        && JpegAnnotations.XmpName.Length + own.Length <= Longest
            ? Write(App1, [.. Encoding.Latin1.GetBytes(JpegAnnotations.XmpName), .. own])
            : [];

    private bool Says(string words) => All(Jpeg).Any(segment => segment.Marker is App1 or App2
        && Encoding.Latin1.GetString(Jpeg, segment.At, segment.Length).Contains(words, StringComparison.OrdinalIgnoreCase));
}
