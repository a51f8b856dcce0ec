using System.Text;
using Deblur.Imaging.Containers;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Jpeg;
using Deblur.Imaging.Metadata;
using Deblur.Imaging.Tiff;
using NetVips;

namespace Deblur.Imaging.Tests;

/// <summary>Metadata that is kept must also be true of the result, as exiftool reads it.</summary>
public class TrueMetadataTests
{
    private const string Comment = "Привет, world";

    // The face is the white box of 16 x 6 pixels at 8, 12 in the stored 64 x 48.
    private const string Regions = """
        <x:xmpmeta xmlns:x='adobe:ns:meta/'><rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'>
        <rdf:Description rdf:about='' xmlns:mwg-rs='http://www.metadataworkinggroup.com/schemas/regions/'
          xmlns:stArea='http://ns.adobe.com/xmp/sType/Area#' xmlns:stDim='http://ns.adobe.com/xap/1.0/sType/Dimensions#'
          xmlns:MP='http://ns.microsoft.com/photo/1.2/' xmlns:MPRI='http://ns.microsoft.com/photo/1.2/t/RegionInfo#'
          xmlns:MPReg='http://ns.microsoft.com/photo/1.2/t/Region#' xmlns:Iptc4xmpExt='http://iptc.org/std/Iptc4xmpExt/2008-02-29/'>
        <mwg-rs:Regions rdf:parseType='Resource'><mwg-rs:AppliedToDimensions stDim:w='64' stDim:h='48' stDim:unit='pixel'/>
          <mwg-rs:RegionList><rdf:Bag><rdf:li rdf:parseType='Resource'><mwg-rs:Area rdf:parseType='Resource'>
          <stArea:x>0.25</stArea:x><stArea:y>0.3125</stArea:y><stArea:w>0.25</stArea:w><stArea:h>0.125</stArea:h>
          </mwg-rs:Area></rdf:li></rdf:Bag></mwg-rs:RegionList></mwg-rs:Regions>
        <MP:RegionInfo rdf:parseType='Resource'><MPRI:Regions><rdf:Bag>
          <rdf:li MPReg:Rectangle='0.125, 0.25, 0.25, 0.125'/></rdf:Bag></MPRI:Regions></MP:RegionInfo>
        <Iptc4xmpExt:ImageRegion><rdf:Bag><rdf:li rdf:parseType='Resource'><Iptc4xmpExt:RegionBoundary Iptc4xmpExt:rbUnit='pixel'
          Iptc4xmpExt:rbX='8' Iptc4xmpExt:rbY='12' Iptc4xmpExt:rbW='16' Iptc4xmpExt:rbH='6'/></rdf:li></rdf:Bag></Iptc4xmpExt:ImageRegion>
        </rdf:Description></rdf:RDF></x:xmpmeta>
        """;

    [Fact]
    public void Regions_stay_on_their_pixels_in_every_orientation()
    {
        byte[][] results =
            [.. Enumerable.Range(1, 8).Select(orientation => Scene.Pass(Portrait(orientation), PictureFormat.Png).Picture.Bytes)];
        Assert.All(results.Zip(OtherReaders.Exiftool(results)), pair =>
        {
            var (image, tags) = (Scene.Open(pair.First), pair.Second);
            double[] face = [.. (image > 128).FindTrim(background: [0], lineArt: true).Select(Convert.ToDouble)];
            double[] sides = [image.Width, image.Height, image.Width, image.Height];
            double[] shares = [.. face.Zip(sides, (value, side) => value / side)];
            var (area, size) = (tags["RegionInfo"]!["RegionList"]![0]!["Area"]!, tags["RegionInfo"]!["AppliedToDimensions"]!);
            var boundary = tags["ImageRegion"]![0]!["RegionBoundary"]!;

            Assert.Equal(
                [shares[0] + shares[2] / 2, shares[1] + shares[3] / 2, .. shares[2..]], "XYWH".Select(name => (double)area[$"{name}"]!));
            Assert.Equal((image.Width, image.Height), ((int)size["W"]!, (int)size["H"]!));
            Assert.Equal(string.Join(", ", shares), (string?)tags["RegionInfoMP"]!["Regions"]![0]!["Rectangle"]);
            Assert.Equal(face, "XYWH".Select(name => (double)boundary[$"Rb{name}"]!));
        });
    }

    [Fact]
    public void A_unicode_comment_is_in_the_byte_order_of_its_file()
    {
        PictureFormat[] formats = [PictureFormat.Jpeg, PictureFormat.Png, PictureFormat.Webp, PictureFormat.Tiff];
        byte[][] results = [.. formats.Select(format => Scene.Pass(Portrait(6), format).Picture.Bytes)];

        // exiftool guesses the order, and says so where it is wrong. Other readers do not.
        Assert.All(results, result => Assert.True(result.AsSpan().IndexOf(Encoding.Unicode.GetBytes(Comment)) > 0));
        Assert.All(
            OtherReaders.Exiftool(results), tags => Assert.Equal(("II", Comment), ($"{tags["ExifByteOrder"]}", $"{tags["UserComment"]}")));
    }

    [Fact]
    public void A_jpeg_has_every_field_that_exif_requires_and_its_own_size()
    {
        var printed = Scene.Plain()[0].Copy(xres: 12, yres: 12).TiffsaveBuffer();
        byte[][] inputs = [Portrait(6), Scene.File("camera.jpg"), printed];
        var leftTurned = Pipeline.Run(new JobInput(Portrait(6, height: 24), new() { Metadata = MetadataRule.None }));
        var all = OtherReaders.Exiftool(
            [.. inputs.Select(input => Scene.Pass(input, PictureFormat.Jpeg).Picture.Bytes), leftTurned.Picture.Bytes]);
        Assert.All(all, tags => Assert.Equal(("0 0 0", null), ((string?)tags["Validate"], (string?)tags["Warning"])));
        Assert.Equal(
            [(48, 64), (64, 48), (64, 48), (64, 24)], all.Select(tags => ((int)tags["ExifImageWidth"]!, (int)tags["ExifImageHeight"]!)));
    }

    // Big-endian, as exiftool and many phones write EXIF.
    private static byte[] Portrait(int orientation, int height = 48)
    {
        var jpeg = (Image.Black(16, 6) + 255).Embed(8, 12, 64, height).JpegsaveBuffer(q: 100, keep: Enums.ForeignKeep.None);
        var placeholder = new byte[8 + 2 * Comment.Length];
        TiffField[] fields =
        [
            TiffField.Shorts(Exif.OrientationTag, orientation),
            TiffField.Directory(Exif.PhotoDirectory, [new(0x9286, TiffField.Undefined, placeholder)]),
        ];
        byte[] exif = [.. "Exif\0\0MM\0*"u8, 0, 0, 0, 8, .. TiffWriter.Directory(fields, at: 8, bigEndian: true)];
        exif = [.. exif[..^placeholder.Length], .. "UNICODE\0"u8, .. Encoding.BigEndianUnicode.GetBytes(Comment)];
        var xmp = Encoding.UTF8.GetBytes(JpegAnnotations.XmpName + Regions);
        return Scene.WithSegment(Scene.WithSegment(jpeg, JpegSegment.App1, xmp), JpegSegment.App1, exif);
    }
}
