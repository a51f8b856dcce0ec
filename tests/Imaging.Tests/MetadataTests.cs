using System.Text;
using Deblur.Imaging.Containers;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Libvips;
using Deblur.Imaging.Metadata;

namespace Deblur.Imaging.Tests;

public class MetadataTests
{
    [Theory]
    [InlineData("jpeg")]
    [InlineData("png")]
    [InlineData("webp")]
    [InlineData("tiff")]
    public void Time_camera_and_copyright_are_kept_and_location_and_thumbnail_are_not(string format)
    {
        var camera = Scene.File("camera.jpg");
        Assert.Contains("exif-ifd3-GPSLatitude", Scene.Open(camera).GetFields());
        Assert.Contains("jpeg-thumbnail-data", Scene.Open(camera).GetFields());

        var result = Scene.Pass(camera, PictureFormats.FromExtension(format)).Picture.Bytes;
        Assert.DoesNotContain("Paris", Encoding.UTF8.GetString(result));
        Assert.Contains("© Acme", Encoding.UTF8.GetString(result));

        // libvips reads no EXIF from a TIFF, so that one goes through a second job.
        var image = Scene.Open(format == "tiff" ? Scene.Pass(result, PictureFormat.Jpeg).Picture.Bytes : result);
        Assert.StartsWith("Snap (II)", (string)image.Get("exif-ifd0-Model"));
        Assert.StartsWith("2024:02:29 12:34:56", (string)image.Get("exif-ifd2-DateTimeOriginal"));
        Assert.StartsWith("1/15", (string)image.Get("exif-ifd2-ExposureTime"));
        Assert.DoesNotContain(image.GetFields(), field => field.Contains("GPS") || field.Contains("thumbnail") || field.Contains("ifd1"));
    }

    [Fact]
    public void The_compressed_metadata_of_a_jpeg_xl_is_read()
    {
        var job = new JobInput(Scene.File("camera.jxl"), new() { Metadata = MetadataRule.All }) { Kernel = KernelFile.Read([.. "1"u8]) };
        Assert.All(["© Acme", "Paris"], words => Assert.Contains(words, Encoding.UTF8.GetString(Pipeline.Run(job).Picture.Bytes)));
    }

    [Theory]
    [InlineData(".jpg[Q=95]")]
    [InlineData(".png")]
    [InlineData(".webp[lossless]")]
    [InlineData(".tif")]
    [InlineData(".avif[Q=95,effort=0]")]
    public void A_wide_gamut_profile_stays_with_its_values(string saveAs)
    {
        var wide = Scene.Plain().IccTransform("p3", inputProfile: "srgb");
        var file = wide.WriteToBuffer(saveAs);
        var result = Scene.Pass(file).Picture.Bytes;
        Assert.Equal(wide.Icc(), Scene.Open(result).Icc());
        Scene.AssertShown(result);
        Scene.AssertShown(Scene.PreviewOf(file));
    }

    [Fact]
    public void Inks_with_a_profile_become_the_colours_that_it_gives_them()
    {
        var inks = Scene.Plain().IccTransform("cmyk", inputProfile: "srgb");
        var result = Scene.Open(Scene.Pass(inks.TiffsaveBuffer()).Picture.Bytes);
        Assert.InRange((result - inks.IccTransform("srgb", embedded: true)).Abs().Max(), 0, 1);
    }

    [Fact]
    public void A_png_keeps_its_gamma_chunk_and_its_values()
    {
        var result = Scene.Pass(Scene.File("linear.png")).Picture.Bytes;
        Assert.True(result.AsSpan().IndexOf(PngContainer.Chunk("gAMA"u8, [0, 1, 0x86, 0xA0])) > 0);
        Assert.Null(Scene.Open(result).Icc());
        Assert.Equal([55, 55, 55], Scene.Open(result).Getpoint(48, 36));
    }

    [Theory]
    [InlineData(16, 0.58)]
    [InlineData(18, 0.75)]
    public void An_hdr_curve_reaches_white_at_the_signal_that_the_standard_gives(int transfer, double signal) =>
        Assert.Equal(1, ColourSpace.FromCodes(9, transfer)!.ToLinear(signal), tolerance: 0.01);

    [Fact]
    public void A_grey_profile_is_applied_for_webp_which_has_no_grey()
    {
        var linear = IccProfile.Write(ColourSpace.FromGamma(1, null)!, grey: true);
        var grey = Scene.Open(Scene.File("linear.png"))[1].Labelled().WithIcc(linear).PngsaveBuffer();
        Assert.Equal(128, Scene.Open(Scene.Pass(grey, PictureFormat.Webp).Picture.Bytes).Getpoint(48, 36)[0], tolerance: 1);
    }

    [Fact]
    public void A_profile_that_cannot_be_read_does_not_stop_the_picture()
    {
        byte[] jpeg = Scene.File("baseline.jpg"), nonsense = [.. new byte[16], .. "RGB "u8, .. new byte[180]];
        byte[] file = [.. jpeg[..2], 0xFF, 0xE2, 0, 216, .. "ICC_PROFILE\0"u8, 1, 1, .. nonsense, .. jpeg[2..]];
        Assert.NotNull(Scene.Open(file).Icc());
        Scene.AssertShown(Scene.PreviewOf(file));
        Assert.Equal(Scene.Width, Scene.Open(Scene.Pass(file, PictureFormat.Png).Picture.Bytes).Width);
    }

    [Fact]
    public void The_resolution_is_kept()
    {
        var result = Scene.Pass(Scene.Plain().Copy(xres: 300 / 25.4, yres: 300 / 25.4).PngsaveBuffer(), PictureFormat.Tiff);
        Assert.Equal(300, Scene.Open(result.Picture.Bytes).Xres * 25.4, tolerance: 0.1);
    }
}
