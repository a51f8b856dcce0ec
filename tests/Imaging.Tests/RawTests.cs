using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using Deblur.Imaging.Binary;
using Deblur.Imaging.Codecs;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Raw;
using Deblur.Imaging.Tiff;
using NetVips;
using static Deblur.Imaging.Tiff.TiffTag;

namespace Deblur.Imaging.Tests;

public class RawTests
{
    private const int Black = 256, White = 4095;

    // The gains that make grey of the sensor's red, green and blue.
    private static readonly double[] Gains = [2, 1, 1.6];

    [Theory]
    [InlineData(1)]
    [InlineData(6)]
    public void A_dng_is_developed_upright_to_16_bits_in_its_white_balance_and_not_from_its_preview(int orientation)
    {
        var file = Dng(orientation == 1 ? Scene.Plain() : Scene.Plain().Rot270(), orientation);
        var header = PictureHeader.Read(new MemoryStream(file));
        Assert.Equal((Scene.Width, Scene.Height, PictureFormat.Raw), (header.Width, header.Height, header.Format));

        var result = Scene.Pass(file);
        Assert.Equal((PictureFormat.Png, Light.Linear), (result.Picture.Format, result.Report.Light));
        Assert.Equal(Enums.BandFormat.Ushort, Scene.Open(result.Picture.Bytes).Format);
        Assert.StartsWith("Acme", (string)Scene.Open(result.Picture.Bytes).Get("exif-ifd0-Make"));
        Scene.AssertShown(result.Picture.Bytes);
    }

    [Fact]
    public void What_the_sensor_clipped_is_white() => Assert.Equal(
        [65535, 65535, 65535],
        Scene.Open(Scene.Pass(Dng(Scene.Plain() * 0 + 400)).Picture.Bytes).Getpoint(30, 20),
        (a, b) => Math.Abs(a - b) < 100);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_grey_card_is_as_bright_whatever_the_brightest_thing_in_the_frame(bool isDng)
    {
        double CardBeside(int lamp)
        {
            // In a DNG even a flat patch is not taken for white. In other files a flat one is taken for clipped.
            var scene = (Scene.Plain() * 0 + 128).Insert(Image.Black(isDng ? 16 : 4, isDng ? 16 : 4, 3) + lamp, 0, 0);
            return Scene.Open(Scene.Pass(Dng(scene, isDng: isDng)).Picture.Bytes).Getpoint(40, 30)[1];
        }

        Assert.Equal(CardBeside(128), CardBeside(235));
    }

    [Fact]
    public void A_makers_file_that_clips_below_libraws_white_still_has_white_highlights()
    {
        var file = Dng(Scene.Plain() * 0 + 400, isDng: false, clipsAt: White * 85 / 100);
        Assert.All(Scene.Open(Scene.Pass(file).Picture.Bytes).Getpoint(30, 20), value => Assert.InRange(value, 65400, 65535));
    }

    [Fact]
    public void An_unknown_camera_and_lens_shading_that_is_not_corrected_each_have_a_notice()
    {
        Assert.Empty(Scene.Pass(Dng(Scene.Plain())).Report.Notices);
        Assert.Equal("raw_camera_unknown", Assert.Single(Scene.Pass(Dng(Scene.Plain(), isDng: false)).Report.Notices).Code);

        // One opcode that mends bad pixels, and then a gain map.
        uint[] opcodes = [2, 4, 0x01030000, 0, 8, 0, 0, 9, 0x01030000, 0, 0];
        var shading = new TiffField(51009, TiffField.Undefined, [.. opcodes.SelectMany(ByteSource.BigEndianBytes)]);
        var notice = Assert.Single(Scene.Pass(Dng(Scene.Plain(), more: shading)).Report.Notices);
        Assert.Equal("raw_corrections_skipped", notice.Code);
        Assert.Contains("its lens shading to be", notice.Message);
    }

    // On 32-bit Windows the default is another, and the first call would corrupt the stack.
    [Fact]
    public void Every_import_declares_the_c_calling_convention()
    {
        var imports = typeof(LibRaw).GetMethods().Where(method => method.IsDefined(typeof(LibraryImportAttribute))).ToList();
        Assert.NotEmpty(imports);
        Assert.All(imports, import =>
            Assert.Equal([typeof(CallConvCdecl)], import.GetCustomAttribute<UnmanagedCallConvAttribute>()?.CallConvs ?? []));
    }

    [Fact]
    public void The_header_of_a_file_on_disk_is_read_under_the_pixel_limit()
    {
        using var file = new FileStream(
            Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 4096, FileOptions.DeleteOnClose);
        file.Write(Dng(Scene.Plain()));
        Assert.Equal(Scene.Width, PictureHeader.Read(file).Width);
        Scene.Refusal("too_many_pixels", () => PictureHeader.Read(file, maxPixels: 3000), "64 x 48");
    }

    [Fact]
    public void A_cut_dng_is_an_error() => Scene.Refusal("damaged_picture", () => Scene.Pass(Dng(Scene.Plain())[..^1000]), "RAW");

    [Fact]
    public void A_raw_file_that_libraw_does_not_know_is_not_mistaken_for_its_preview()
    {
        var sensor = TiffField.Directory(SubDirectories, [TiffField.Shorts(Photometric, 32803)]);
        foreach (var field in new[] { sensor, new(DngVersion, TiffField.Byte, [1, 4, 0, 0]) })
        {
            var file = Scene.WithFields(Scene.Plain().Resize(0.25).TiffsaveBuffer(), field);
            Scene.Refusal("unsupported_format", () => Scene.Pass(file), "RAW");
        }
    }

    [Fact]
    public void Without_libraw_the_refusal_says_what_to_install() =>
        Scene.Refusal("unsupported_format", () => LibRaw.Find(["libraw-that-is-absent.so"]), "libraw20", "not installed");

    // A black preview first, and the sensor's data last. The sensor's primaries are those of sRGB.
    internal static byte[] Dng(Image scene, int orientation = 1, bool isDng = true, int clipsAt = White, params TiffField[] more)
    {
        var (light, width) = (scene.Cast(Enums.BandFormat.Double).WriteToMemory<double>(), scene.Width);
        byte[] mosaic =
            [.. Enumerable.Range(0, light.Length / 3).SelectMany(at => BitConverter.GetBytes(Sense(at, at % width % 2 + at / width % 2)))];
        double[] fromXyz = [3.2406, -1.5372, -0.4986, -0.9689, 1.8758, 0.0415, 0.0557, -0.2040, 1.0570];
        return [.. Start(Start(0).Length), .. mosaic];

        ushort Sense(int at, int colour) =>
            (ushort)Math.Min(clipsAt, Black + (White - Black) * Linear(light[3 * at + colour] / 255) / Gains[colour] + 0.5);

        byte[] Start(int mosaicAt) => Scene.WithFields(
            Image.Black(16, 12, 3).TiffsaveBuffer(),
            TiffField.Longs(SubfileType, 1),
            new(isDng ? DngVersion : (ushort)0xFEFE, TiffField.Byte, [1, 4, 0, 0]),
            new(0x010F, TiffField.Text, Encoding.ASCII.GetBytes("Acme\0")),
            new(0x0110, TiffField.Text, Encoding.ASCII.GetBytes("Snap\0")),
            TiffField.Shorts(0x0112, orientation),
            Fractions(50721, [.. fromXyz.Select((value, i) => value / Gains[i / 3])]) with { Type = 10 },
            Fractions(50728, [.. Gains.Select(gain => 1 / gain)]),
            TiffField.Shorts(50778, 21),
            TiffField.Directory(SubDirectories,
            [
                TiffField.Longs(SubfileType, 0), TiffField.Longs(Width, width), TiffField.Longs(Height, scene.Height),
                TiffField.Shorts(BitsPerSample, 16), TiffField.Shorts(Compression, 1), TiffField.Shorts(Photometric, 32803),
                TiffField.Shorts(SamplesPerPixel, 1), TiffField.Longs(StripOffsets, mosaicAt),
                TiffField.Longs(StripByteCounts, mosaic.Length),
                TiffField.Longs(RowsPerStrip, scene.Height), TiffField.Shorts(33421, 2, 2), new(33422, TiffField.Byte, [0, 1, 1, 2]),
                TiffField.Shorts(50714, Black), TiffField.Shorts(50717, White), .. more,
            ]));
    }

    private static double Linear(double stored) => stored <= 0.04045 ? stored / 12.92 : Math.Pow((stored + 0.055) / 1.055, 2.4);

    private static TiffField Fractions(ushort tag, double[] values) =>
        TiffField.Longs(tag, [.. values.SelectMany(value => new[] { (long)(value * 10_000), 10_000 })]) with { Type = TiffField.Rational };
}
