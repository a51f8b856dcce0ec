using System.Text;
using Deblur.Imaging.Libvips;
using Deblur.Imaging.Metadata;
using Deblur.Imaging.Tiff;
using NetVips;

namespace Deblur.Imaging.Tests;

/// <summary>These pictures are too small to measure, so they are left alone.</summary>
public class LeftAloneTests
{
    private static readonly Image Small = Scene.Noise(200, 24, 3).Gaussblur(1).Mutate(image =>
    {
        image.Set(GValue.GStrType, "exif-ifd3-GPSMapDatum", "Somewhere");
        image.Set(GValue.BlobType, Vips.XmpField, """
            <rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'><rdf:Description
              xmlns:p='http://ns.adobe.com/photoshop/1.0/' p:Credit='Example Press' p:City='Somewhere'/></rdf:RDF>
            """u8.ToArray());
    });

    [Theory]
    [InlineData(".jpg[Q=60]")]
    [InlineData(".jpg[Q=60,interlace,profile=p3]")]
    [InlineData(".png[palette,bitdepth=4]")]
    [InlineData(".webp[Q=50]")]
    [InlineData(".webp[lossless,profile=p3]")]
    [InlineData(".tif[compression=jpeg,Q=60]")]
    [InlineData(".tif[compression=lzw,tile,bigtiff]")]
    public void The_coded_pixels_stay_as_they_are_and_the_location_goes(string saveAs)
    {
        var file = Small.WriteToBuffer(saveAs);
        var result = Run([.. file, .. "An appended video, from Somewhere"u8]);
        Assert.Equal(0, (Scene.Open(result) - Scene.Open(file)).Abs().Max());
        Assert.Equal(Scene.Open(file).Icc(), Scene.Open(result).Icc());
        Assert.InRange(result.Length, 0, file.Length + 200);
        Assert.Contains("Example Press", Encoding.UTF8.GetString(result));
        Assert.DoesNotContain("Somewhere", Encoding.UTF8.GetString(result));
    }

    [Fact]
    public void So_do_those_of_a_big_endian_tiff_of_floats()
    {
        var samples = Convert.FromHexString("3F800000C00000007FC0000040400000");
        var page = Specimen.Page(new float[4], 2) with { BigEndian = true, Pieces = [samples] };
        Assert.Equal([1, -2, float.NaN, 3], Scene.Open(Run(TiffWriter.File([page]))).WriteToMemory<float>());
    }

    [Fact]
    public void A_jpeg_gets_the_end_marker_that_it_lacked()
    {
        var file = Small.JpegsaveBuffer(interlace: true);
        Assert.Equal(Run(file), Run(file[..^2]));
    }

    [Fact]
    public void A_jpeg_that_is_stored_turned_keeps_its_coded_pixels_and_its_orientation_under_every_rule()
    {
        Assert.All(Enumerable.Range(2, 7), orientation => Assert.All(Enum.GetValues<MetadataRule>(), rule =>
        {
            var file = Turned(orientation).Copy(xres: 10, yres: 20).JpegsaveBuffer(q: 60);
            var output = Pipeline.Run(new JobInput(file, new JobSettings { Metadata = rule }) { WithPreviews = true });
            var (input, result) = (Scene.Open(file), Scene.Open(output.Picture.Bytes));
            Assert.Equal(0, (result - input).Abs().Max());
            Assert.Equal(orientation, result.Integer("orientation", 1));
            Assert.Equal(rule == MetadataRule.None ? 1 : 2, result.Yres / result.Xres, 0.01);
            Assert.Equal(rule == MetadataRule.All, Encoding.UTF8.GetString(output.Picture.Bytes).Contains("Somewhere"));
            Assert.Equal(output.OriginalPreviews!.Preview!.Bytes, output.ResultPreviews!.Preview!.Bytes);
        }));
    }

    [Theory]
    [InlineData(".png", null)]
    [InlineData(".tif", null)]
    [InlineData(".webp", null)]
    [InlineData(".jpg", 90)]
    public void Any_other_picture_that_is_stored_turned_comes_back_upright(string saveAs, int? quality)
    {
        var result = Scene.Open(Run(Turned(6).WriteToBuffer(saveAs), new JobSettings { Quality = quality }));
        Assert.Equal((24, 200, 1), (result.Width, result.Height, result.Integer("orientation", 1)));
    }

    [Fact]
    public void A_quality_that_was_asked_for_is_applied()
    {
        var file = Small.JpegsaveBuffer(q: 98);
        Assert.InRange(Run(file, new JobSettings { Quality = 20 }).Length, 0, file.Length / 2);
    }

    private static Image Turned(int orientation) => Small.Mutate(image => image.Set(GValue.GIntType, "orientation", orientation));

    private static byte[] Run(byte[] file, JobSettings? settings = null)
    {
        var output = Pipeline.Run(new JobInput(file, settings ?? new JobSettings()));
        Assert.Null(output.Field);
        return output.Picture.Bytes;
    }
}
