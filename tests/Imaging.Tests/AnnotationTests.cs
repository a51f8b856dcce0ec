using System.IO.Compression;
using System.Text;
using Deblur.Imaging.Binary;
using Deblur.Imaging.Containers;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Jpeg;
using Deblur.Imaging.Libvips;
using Deblur.Imaging.Metadata;
using Deblur.Imaging.Tiff;
using NetVips;

namespace Deblur.Imaging.Tests;

/// <summary>Resolution, credits and location, from every format to every other.</summary>
public class AnnotationTests
{
    private static readonly string[] Credits = ["Example Press", "harbour", "Zoë Creator", "A caption"];
    private static readonly string[] Places = ["10,30.0N", "Lisbon", "47.25", "Quayside"];

    private static readonly byte[] Packet = """
        <x:xmpmeta xmlns:x='adobe:ns:meta/'><rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'>
        <rdf:Description rdf:about='' xmlns:dc='http://purl.org/dc/elements/1.1/' xmlns:e='http://ns.adobe.com/exif/1.0/'
          xmlns:tiff='http://ns.adobe.com/tiff/1.0/' xmlns:d='http://example.org/drone/'
          xmlns:i='http://iptc.org/std/Iptc4xmpExt/2008-02-29/'
          xmlns:g='http://ns.adobe.com/hdr-gain-map/1.0/' g:Version='1.0' tiff:Orientation='6' d:GpsLatitude='47.25'>
        <dc:rights><rdf:Alt><rdf:li xml:lang='x-default'>Example Press</rdf:li></rdf:Alt></dc:rights>
        <dc:subject><rdf:Bag><rdf:li>harbour</rdf:li></rdf:Bag></dc:subject>
        <e:GPSLatitude>10,30.0N</e:GPSLatitude>
        <i:LocationShown><rdf:Bag><rdf:li rdf:parseType='Resource'>
          <i:Sublocation>Quayside</i:Sublocation></rdf:li></rdf:Bag></i:LocationShown>
        </rdf:Description></rdf:RDF></x:xmpmeta>
        """u8.ToArray();

    private static readonly byte[] Datasets = [.. Dataset(80, "Zoë Creator"), .. Dataset(90, "Lisbon"), .. Dataset(120, "A caption")];

    internal static readonly byte[] Credited = Scene.WithSegment(
        Scene.WithSegment(Scene.File("baseline.jpg"), JpegSegment.App1, [.. "http://ns.adobe.com/xap/1.0/\0"u8, .. Packet]),
        JpegSegment.App13,
        [
            .. "Photoshop 3.0\08BIM"u8, 3, 0xED, 1, 65, 0, 0, 0, 1, 9, 0,
            .. "8BIM"u8, 4, 4, 0, 0, 0, 0, 0, (byte)Datasets.Length, .. Datasets,
        ]);

    private static readonly PictureFormat[] Written = [PictureFormat.Jpeg, PictureFormat.Png, PictureFormat.Webp, PictureFormat.Tiff];

    [Fact]
    public void Credits_pass_from_every_format_to_every_other_and_the_location_only_on_request()
    {
        foreach (var (from, to) in Written.SelectMany(from => Written.Select(to => (from, to))))
        {
            var source = Pass(Credited, from, MetadataRule.All);
            string all = Text(Pass(source, to, MetadataRule.All)), usual = Text(Pass(source, to));
            var none = Text(Pass(source, to, MetadataRule.None));
            Assert.All([.. Credits, .. Places], words => Assert.Contains(words, all));
            Assert.All(Credits, words => Assert.Contains(words, usual));
            Assert.All([.. Places, Convert.ToHexStringLower("Lisbon"u8)], words => Assert.DoesNotContain(words, usual));
            Assert.All([.. Credits, .. Places, "xmpmeta"], words => Assert.DoesNotContain(words, none));
            Assert.All(["Orientation", "hdr-gain-map"], words => Assert.DoesNotContain(words, all));
            Assert.Contains("Example Press", Text(Scene.Open(Pass(source, to)).Blob(Vips.XmpField)!));
        }
    }

    [Fact]
    public void Exifs_location_is_kept_by_all_and_nothing_by_none()
    {
        var camera = Scene.File("camera.jpg");
        Assert.All(Written, format =>
        {
            var all = Pass(Pass(camera, format, MetadataRule.All), PictureFormat.Jpeg, MetadataRule.All);
            Assert.StartsWith("48/1 51/1", (string)Scene.Open(all).Get("exif-ifd3-GPSLatitude"));
            Assert.DoesNotContain("Acme", Text(Pass(camera, format, MetadataRule.None)));
        });
    }

    [Fact]
    public void The_print_resolution_passes_from_every_format_to_every_other()
    {
        var printed = Scene.Plain().Copy(xres: 300 / 25.4, yres: 150 / 25.4);
        var bmp = Scene.File("plain.bmp");
        BitConverter.GetBytes(11811L | 5906L << 32).CopyTo(bmp, 38);
        var jfif = Scene.WithSegment(
            Scene.Plain().JpegsaveBuffer(keep: Enums.ForeignKeep.None), JpegSegment.App0, [.. "JFIF\0"u8, 1, 1, 1, 1, 44, 0, 150, 0, 0]);
        byte[][] sources =
            [bmp, jfif, printed.JpegsaveBuffer(), printed.PngsaveBuffer(), printed.TiffsaveBuffer(), printed.WebpsaveBuffer()];
        foreach (var result in sources.SelectMany(source => Written.Select(format => Scene.Open(Pass(source, format)))))
        {
            // libvips reads a WebP's EXIF, but does not apply it.
            var isWebp = ((string)result.Get("vips-loader")).StartsWith("webp", StringComparison.Ordinal);
            Assert.Equal(["300/1", "150/1"], "XY".Select(axis => isWebp
                ? ((string)result.Get($"exif-ifd0-{axis}Resolution")).Split(' ')[0]
                : $"{Math.Round(25.4 * (axis == 'X' ? result.Xres : result.Yres), 1)}/1"));
        }

        TiffField[] sideways = [TiffField.Shorts(0x0112, 6), .. new Resolution(300, 150, ResolutionUnit.Inch).ToFields()];
        var turned = Scene.Open(Pass(Scene.WithFields(printed.TiffsaveBuffer(), sideways), PictureFormat.Jpeg));
        Assert.Equal(150, turned.Xres * 25.4, 0.1);
    }

    [Fact]
    public void Imagej_finds_its_scale_its_description_and_its_labels_as_they_were()
    {
        var description = new TiffField(270, TiffField.Text, Encoding.ASCII.GetBytes($"ImageJ=1.54f\nunit=um\n{new string('x', 5000)}\0"));
        byte[] blocks = [.. "IJIJlabl"u8, 0, 0, 0, 1, .. Encoding.BigEndianUnicode.GetBytes("GFP")];
        TiffField[] scale =
        [
            TiffField.Longs(282, 3_076_923, 1_000_000) with { Type = 5 }, TiffField.Longs(283, 4, 1) with { Type = 5 },
            TiffField.Shorts(296, 1),
        ];
        var page = Specimen.Page(
            new byte[16], 4, [description, .. scale, TiffField.Longs(50838, 12, 6), new(50839, TiffField.Byte, blocks)]);
        var result = TiffDirectory.TryRead(new ByteSource(Pass(TiffWriter.File([page with { BigEndian = true }]), PictureFormat.Tiff)))!;
        Assert.All([description, .. scale], field => Assert.Equal(field.Value, result.Field(field.Tag, 9999)!.Value));
        Assert.Equal([.. "JIJIlbal"u8, 1, 0, 0, 0, .. Encoding.Unicode.GetBytes("GFP")], result.Blob(50839)!);
    }

    [Fact]
    public void A_pngs_texts_and_a_jpegs_comment_are_kept()
    {
        using var packed = new MemoryStream();
        using (var deflate = new ZLibStream(packed, CompressionLevel.Fastest))
        {
            deflate.Write("Example Press"u8);
        }

        byte[] chunks =
        [
            .. PngContainer.Chunk("zTXt"u8, [.. "Copyright\0\0"u8, .. packed.ToArray()]),
            .. PngContainer.Chunk("tEXt"u8, "exif:GPSLatitude\047.25"u8),
        ];
        var png = PngContainer.AddChunks(Scene.File("plain.png"), chunks);
        var jpeg = Scene.WithSegment(Scene.File("baseline.jpg"), JpegSegment.Comment, [.. "Example Press"u8]);
        Assert.All(Written.SelectMany(format => new[] { Text(Pass(png, format)), Text(Pass(jpeg, format)) }), text =>
        {
            Assert.Contains("Example Press", text);
            Assert.DoesNotContain("47.25", text);
        });
    }

    [Fact]
    public void What_is_too_long_for_a_jpeg_is_left_out_with_a_warning_and_the_credits_stay()
    {
        var history = Text(Packet).Replace("<dc:subject>", $"<dc:source>{new string('x', 70_000)}</dc:source><dc:subject>");
        var description = new TiffField(270, TiffField.Text, Encoding.ASCII.GetBytes(new string('y', 70_000)));
        TiffField xmp = new(700, TiffField.Byte, Encoding.UTF8.GetBytes(history)), artist = new(315, TiffField.Text, [.. "Zoe\0"u8]);
        var tiff = Scene.WithFields(Scene.Plain().TiffsaveBuffer(), description, xmp, artist);
        var result = Scene.Pass(tiff, PictureFormat.Jpeg);
        Assert.Equal(2, result.Report.Warnings.Count(warning => warning.Contains("longer than a JPEG holds")));
        Assert.All(["Example Press", "Zoe"], words => Assert.Contains(words, Text(result.Picture.Bytes)));
        Scene.AssertShown(result.Picture.Bytes);
    }

    [Theory]
    [InlineData("<x:xmpmeta><e:GPSLatitude>47.25")]
    [InlineData("<!DOCTYPE a [<!ENTITY b '47.25'>]><rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'>&b;</rdf:RDF>")]
    public void Xmp_that_cannot_be_searched_for_a_location_is_left_out_with_a_warning(string xmp)
    {
        var result = Scene.Pass(
            Scene.WithFields(Scene.Plain().TiffsaveBuffer(), new TiffField(700, TiffField.Byte, Encoding.UTF8.GetBytes(xmp))));
        Assert.DoesNotContain("47.25", Text(result.Picture.Bytes));
        Assert.Contains("XMP", Assert.Single(result.Report.Warnings));
    }

    [Theory]
    [InlineData(28, 28.0)]
    [InlineData(0, null)]
    public void The_equivalent_focal_length_is_read_where_the_camera_knows_it(int stored, double? expected) => Assert.Equal(
        expected,
        Exif.Read(new Exif([TiffField.Directory(Exif.PhotoDirectory, [TiffField.Shorts(0xA405, stored)])]).ToBytes())!.FocalLength);

    private static byte[] Dataset(byte number, string text) =>
        [0x1C, 2, number, 0, (byte)Encoding.UTF8.GetByteCount(text), .. Encoding.UTF8.GetBytes(text)];

    private static string Text(byte[] file) => Encoding.UTF8.GetString(file);

    private static byte[] Pass(byte[] file, PictureFormat format, MetadataRule rule = MetadataRule.Default) => Pipeline.Run(
        new JobInput(file, new() { Format = format, Metadata = rule }) { Kernel = KernelFile.Read("1"u8.ToArray()) }).Picture.Bytes;
}
