using Deblur.Imaging.Codecs;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Metadata;
using Deblur.Imaging.Tiff;
using NetVips;

namespace Deblur.Imaging.Tests;

public class FormatTests
{
    [Theory]
    [MemberData(nameof(Scene.Names), MemberType = typeof(Scene))]
    public void Every_file_comes_back_upright_in_the_same_colours_in_every_format(string name)
    {
        var file = Scene.File(name);
        var header = PictureHeader.Read(new MemoryStream(file));
        Assert.Equal((Scene.Width, Scene.Height), (header.Width, header.Height));
        Assert.Equal(PictureFormats.FromExtension(Path.GetExtension(name)), header.Format);

        // A PNG keeps its gAMA chunk, which libvips does not apply. Nor does it read FITS, which has tests of its own.
        var formats = Enum.GetValues<PictureFormat>().Where(format => format.IsWritable() && format != PictureFormat.Fits);
        foreach (var format in formats.Where(format => (name, format) != ("linear.png", PictureFormat.Png)))
        {
            var result = Scene.Pass(file, format, previews: false).Picture;
            Assert.Equal(format, Signatures.Identify(result.Bytes));
            Scene.AssertShown(result.Bytes);
            Assert.Equal(result.Bytes, Scene.Pass(file, format, previews: false).Picture.Bytes);
        }
    }

    [Theory]
    [InlineData("baseline.jpg", "image/jpeg", 8)]
    [InlineData("cmyk.jpg", "image/jpeg", 8)]
    [InlineData("deep.png", "image/png", 16)]
    [InlineData("lossy.webp", "image/webp", 8)]
    [InlineData("tiles-planes.tif", "image/tiff", 16)]
    [InlineData("plain.heic", "image/jpeg", 8)]
    [InlineData("turned.avif", "image/jpeg", 8)]
    [InlineData("deep.avif", "image/png", 16)]
    [InlineData("plain.gif", "image/png", 8)]
    [InlineData("plain.bmp", "image/png", 8)]
    public void The_format_and_depth_follow_the_input(string name, string mediaType, int bits)
    {
        var result = Scene.Pass(Scene.File(name)).Picture;
        Assert.Equal(mediaType, result.MediaType);
        Assert.Equal(bits == 16 ? Enums.BandFormat.Ushort : Enums.BandFormat.Uchar, Scene.Open(result.Bytes).Format);
    }

    [Theory]
    [InlineData(".png", 1, true)]
    [InlineData(".png", 2, false)]
    [InlineData(".png", 3, false)]
    [InlineData(".png", 4, true)]
    [InlineData(".tif", 1, false)]
    [InlineData(".tif", 2, true)]
    [InlineData(".tif", 4, true)]
    [InlineData(".webp[lossless]", 3, false)]
    [InlineData(".webp[lossless,exact]", 4, false)]
    public void Lossless_files_keep_every_bit(string saveAs, int bands, bool deep)
    {
        var original = Scene.Noise(37, 23, bands, deep);
        var result = Scene.Open(Scene.Pass(original.WriteToBuffer(saveAs)).Picture.Bytes);
        Assert.Equal(bands, result.Bands);
        Assert.Equal(0, (result - original).Abs().Max());
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 997)]
    [InlineData(1009, 2)]
    public void A_picture_too_small_to_measure_comes_back_unchanged_with_a_warning(int width, int height)
    {
        var original = Scene.Noise(width, height, 3);
        var result = Pipeline.Run(new JobInput(original.PngsaveBuffer(), new JobSettings()));
        Assert.Equal(0, (Scene.Open(result.Picture.Bytes) - original).Abs().Max());
        Assert.NotEmpty(result.Report.Warnings);
        Assert.Null(result.Kernel);
    }

    [Fact]
    public void Alpha_asked_for_as_jpeg_is_laid_on_white_with_a_warning()
    {
        var result = Scene.Pass(Scene.Plain().Bandjoin(51).PngsaveBuffer(), PictureFormat.Jpeg);
        Assert.Equal(0.2 * 128 + 0.8 * 255, Scene.Open(result.Picture.Bytes).Getpoint(48, 36)[0], tolerance: 2);
        Assert.Contains(result.Report.Warnings, warning => warning.Contains("white"));
    }

    [Theory]
    [InlineData("animated.gif")]
    [InlineData("animated.png")]
    [InlineData("animated.webp")]
    [InlineData("pages.tif")]
    public void Later_frames_are_left_out_with_a_warning(string name) =>
        Assert.Contains(Scene.Pass(Scene.File(name), PictureFormat.Png).Report.Warnings, warning => warning.Contains("2 frames"));

    [Theory]
    [InlineData(2, true)]
    [InlineData(0, false)]
    public void A_second_view_in_a_jpeg_gets_a_warning_and_a_gain_map_does_not(byte kind, bool warns)
    {
        byte[] jpeg = Scene.File("baseline.jpg"), entries = [.. new byte[18], kind, .. new byte[13]];
        var index = new Exif([new TiffField(0xB002, 7, entries)]).ToBytes();
        var result = Scene.Pass([.. jpeg[..2], 0xFF, 0xE2, 0, (byte)(index.Length + 6), .. "MPF\0"u8, .. index, .. jpeg[2..], .. jpeg]);
        Assert.Equal(warns, result.Report.Warnings.Any(warning => warning.Contains("2 frames")));
        Scene.AssertShown(result.Picture.Bytes);
    }

    [Fact]
    public void What_is_appended_to_a_jpeg_is_ignored() =>
        Scene.AssertShown(Scene.Pass([.. Scene.File("baseline.jpg"), .. "\0\0\0\x18ftypmp42"u8, .. new byte[5000]]).Picture.Bytes);

    [Fact]
    public void Harmless_quirks_of_cameras_jpegs_are_tolerated()
    {
        var jpeg = Scene.File("baseline.jpg");
        var tables = jpeg.AsSpan().IndexOf([(byte)0xFF, (byte)0xDB]);
        var scan = jpeg.AsSpan().IndexOf([(byte)0xFF, (byte)0xDA]);
        byte[] stray = [.. jpeg[..tables], 1, 2, 3, .. jpeg[tables..]];
        byte[] padded = [.. jpeg[..^2], .. new byte[64], 0xFF, 0xD9];
        byte[] noSpectralRange = [.. jpeg[..(scan + 12)], 0, .. jpeg[(scan + 13)..]];
        Assert.All([stray, padded, noSpectralRange], file => Scene.AssertShown(Scene.Pass(file).Picture.Bytes));
    }

    [Fact]
    public void A_quirk_is_told_from_damage_while_other_files_fail()
    {
        var jpeg = Scene.File("baseline.jpg");
        var tables = jpeg.AsSpan().IndexOf([(byte)0xFF, (byte)0xDB]);
        byte[] stray = [.. jpeg[..tables], 1, 2, 3, .. jpeg[tables..]];
        Parallel.For(0, 200, new ParallelOptions { MaxDegreeOfParallelism = 2 }, turn =>
            Assert.Equal(turn % 2 == 0, Record.Exception(() => Scene.Pass(turn % 2 == 0 ? stray : jpeg[..^100])) is null));
    }

    [Fact]
    public void A_tiff_with_its_tags_out_of_order_is_tolerated()
    {
        var tiff = Scene.File("planes.tif");
        var first = BitConverter.ToInt32(tiff, 4) + 2;
        byte[] swapped = [.. tiff[..first], .. tiff[(first + 12)..(first + 24)], .. tiff[first..(first + 12)], .. tiff[(first + 24)..]];
        Scene.AssertShown(Scene.Pass(swapped).Picture.Bytes);
    }
}
