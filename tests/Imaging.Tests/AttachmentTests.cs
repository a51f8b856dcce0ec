using System.Text;
using System.Text.Json.Nodes;
using Deblur.Imaging.Containers;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Jpeg;
using Deblur.Imaging.Metadata;
using NetVips;

namespace Deblur.Imaging.Tests;

/// <summary>What phones append to a photograph: a gain map and a clip.</summary>
public class AttachmentTests
{
    private const string Gains = "xmlns:hdrgm='http://ns.adobe.com/hdr-gain-map/1.0/' hdrgm:Version='1.0' hdrgm:GainMapMax='2.5'";
    private const string Motion = "xmlns:GCamera='http://ns.google.com/photos/1.0/camera/' GCamera:MotionPhoto='1' GCamera:BurstID='7'";

    private static readonly byte[] Clip = [0, 0, 0, 16, .. "ftypmp42"u8, 0, 0, 0, 0, 0, 0, 0, 14, .. "freeLisbon"u8];
    private static readonly byte[] Photo = WithXmp(Scene.File("baseline.jpg"), Motion), GainMapJpeg = WithXmp(Bare(Scene.Plain()), Gains);

    [Fact]
    public void A_jpeg_result_keeps_the_gain_map_byte_for_byte_where_exiftool_finds_it()
    {
        byte[] file = [.. Photo, .. GainMapJpeg], tooSmall = [.. Bare(Scene.Noise(64, 8, 3)), 0, 0, .. GainMapJpeg];
        JobOutput[] results = [Run(file), Run(file, MetadataRule.None), Pipeline.Run(new JobInput(tooSmall, new()))];
        Assert.Equal([[], [], ["too_small"]], results.Select(Codes));
        Assert.All(OtherReaders.Exiftool([.. results.Select(result => result.Picture.Bytes)]), tags =>
        {
            Assert.Equal(("0 0 0", "1.0"), ((string?)tags["Validate"], $"{tags["Version"]}"));
            Assert.Equal(GainMapJpeg, Binary(tags["MPImage2"]));
            Assert.Equal([("Primary", null), ("GainMap", GainMapJpeg.Length)], Parts(tags));
        });
    }

    [Fact]
    public void The_gain_map_is_turned_with_the_picture_and_loses_a_location_of_its_own()
    {
        var iso = Encoding.ASCII.GetBytes($"{GainMap.IsoName}\0\0\0\0numbers");
        var gainMap = WithXmp(Bare(Scene.Plain().Rot270()), $"{Gains} xmlns:p='http://ns.adobe.com/photoshop/1.0/' p:City='Lisbon'");
        var result = Run([.. Scene.File("orientation-6.jpg"), .. Scene.WithSegment(gainMap, JpegSegment.App2, iso)]).Picture.Bytes;
        var turned = Binary(Assert.Single(OtherReaders.Exiftool(result))["MPImage2"]);
        Scene.AssertShown(turned);
        Assert.All(["GainMapMax=\"2.5\"", "numbers"], words => Assert.Contains(words, Text(turned)));
        Assert.Contains(GainMap.IsoName, Text(result[..^turned.Length]), StringComparison.Ordinal);
        Assert.DoesNotContain("Lisbon", Text(result));
    }

    [Fact]
    public void The_clip_stays_only_with_all_the_metadata()
    {
        byte[] file = [.. Photo, .. GainMapJpeg, .. Clip];
        var (usual, all) = (Run(file), Run(file, MetadataRule.All));
        Assert.Equal([["clip_left_out"], []], new[] { usual, all }.Select(Codes));
        Assert.Equal(["metadata"], usual.Report.Notices[0].Try);
        Assert.All(["Lisbon", "MotionPhoto"], words => Assert.DoesNotContain(words, Text(usual.Picture.Bytes)));

        var tags = Assert.Single(OtherReaders.Exiftool(all.Picture.Bytes));
        Assert.Equal([("Primary", null), ("GainMap", GainMapJpeg.Length), ("MotionPhoto", Clip.Length)], Parts(tags));
        Assert.Equal((1, null), ((int?)tags["MotionPhoto"], tags["BurstID"]));
        Assert.Equal([.. GainMapJpeg, .. Clip], all.Picture.Bytes[^(GainMapJpeg.Length + Clip.Length)..]);
    }

    [Fact]
    public void Whatever_is_left_out_has_a_notice()
    {
        Assert.Equal(["gain_map_left_out", "clip_left_out"], Codes(Run([.. Photo, .. GainMapJpeg, .. Clip], format: PictureFormat.Png)));
        Assert.Equal(["attachment_left_out"], Codes(Run([.. Photo, .. Bare(Scene.Plain()[0])])));
        Assert.Equal(["attachment_left_out"], Codes(Run([.. Photo, .. GainMapJpeg[..^20]])));
        Assert.Equal(["clip_left_out"], Codes(Run([.. Scene.File("plain.heic"), 0, 0, 0, (byte)(8 + Clip.Length), .. "mpvd"u8, .. Clip])));

        var avif = Scene.File("p3.avif");
        "tmap"u8.CopyTo(avif.AsSpan(avif.AsSpan().IndexOf("miaf"u8)));
        Assert.Equal(["gain_map_left_out"], Codes(Run(avif)));
        Assert.Empty(Codes(Run(Scene.Plain().Bandjoin(255).WriteToBuffer(".avif[effort=0]"))));
    }

    [Fact]
    public void No_damage_to_the_attachments_stops_the_picture()
    {
        var (random, photo) = (new Random(1), Scene.File("orientation-6.jpg"));
        for (var round = 0; round < 60; round++)
        {
            byte[] attached = [.. GainMapJpeg, .. Clip];
            attached[random.Next(attached.Length)] = (byte)random.GetItems([0, 0xFF, 0xD9, 0x7F], 1)[0];
            var length = round % 3 == 0 ? random.Next(attached.Length) : attached.Length;
            Scene.AssertShown(Run([.. photo, .. attached[..length]], MetadataRule.All).Picture.Bytes);
        }
    }

    private static byte[] Bare(Image image) => image.JpegsaveBuffer(q: 95, keep: Enums.ForeignKeep.None);

    private static byte[] WithXmp(byte[] jpeg, string attributes) => Scene.WithSegment(jpeg, JpegSegment.App1, Encoding.UTF8.GetBytes(
        $"{JpegAnnotations.XmpName}<x:xmpmeta xmlns:x='adobe:ns:meta/'><rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'>"
        + $"<rdf:Description rdf:about='' {attributes}/></rdf:RDF></x:xmpmeta>"));

    private static JobOutput Run(byte[] file, MetadataRule rule = MetadataRule.Default, PictureFormat? format = null) =>
        Pipeline.Run(new JobInput(file, new() { Metadata = rule, Format = format }) { Kernel = KernelFile.Read([.. "1"u8]) });

    private static string[] Codes(JobOutput result) => [.. result.Report.Notices.Select(notice => notice.Code)];

    private static string Text(byte[] file) => Encoding.Latin1.GetString(file);

    private static byte[] Binary(JsonNode? value) => Convert.FromBase64String(((string)value!)["base64:".Length..]);

    private static (string?, int?)[] Parts(JsonObject tags) =>
    [
        .. (tags["Directory"] as JsonArray ?? tags["ContainerDirectory"]!.AsArray())
            .Select(part => ((string?)part!["Item"]!["Semantic"], (int?)part["Item"]!["Length"])),
    ];
}
