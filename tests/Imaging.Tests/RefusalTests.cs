using System.Text;
using Deblur.Imaging.Codecs;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Libvips;
using ImageMagick;
using NetVips;

namespace Deblur.Imaging.Tests;

public class RefusalTests
{
    [Theory]
    [InlineData("", "empty")]
    [InlineData("BMW is not a bitmap\n", "text")]
    [InlineData("%PDF-1.7\n", "PDF")]
    [InlineData("<?xml version=\"1.0\"?>\n<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"9\" height=\"9\"/>", "SVG")]
    [InlineData("\0\0\0\u0014ftypisom\0\0\0\0mp41", "video")]
    [InlineData("RIFF\0\0\0\0AVI LIST", "video")]
    [InlineData("P6\n1 1\n255\nabc", "Netpbm")]
    public void What_is_not_a_picture_is_named(string start, string kind)
    {
        var fault = Scene.Refusal("unsupported_format", () => Header(Encoding.Latin1.GetBytes(start)), kind, "JPEG, PNG, WebP");
        Assert.Equal(FaultKind.NotAPicture, ErrorCodes.KindOf(fault.Code));
    }

    [Theory]
    [InlineData(4, new byte[] { 12 }, "12-bit")]
    [InlineData(5, new byte[] { 0, 0 }, "DNL")]
    [InlineData(1, new byte[] { 0xC3 }, "lossless")]
    public void A_rare_jpeg_is_refused_by_name(int offset, byte[] bytes, string name) =>
        Scene.Refusal("unsupported_format", () => Header(Patched("baseline.jpg", "\xFF\xC0", offset, bytes)), name);

    [Theory]
    [InlineData(6, "YCbCr")]
    [InlineData(8, "8-bit CIELab")]
    [InlineData(9, "colour model")]
    public void A_tiff_whose_colours_would_be_misread_is_refused_by_name(byte photometric, string name) =>
        Scene.Refusal("unsupported_format", () => Header(Patched("tiles.tif", "\u0006\u0001\u0003\0", 8, [photometric])), name);

    [Theory]
    [InlineData("baseline.jpg", "\xFF\xC0", 5, new byte[] { 255, 255, 255, 255 })]
    [InlineData("plain.png", "IHDR", 4, new byte[] { 127, 0, 0, 0, 127, 0, 0, 0 })]
    [InlineData("plain.gif", "GIF", 6, new byte[] { 255, 255, 255, 255 })]
    [InlineData("plain.bmp", "BM", 18, new byte[] { 0, 0, 1, 0, 0, 0, 255, 255 })]
    [InlineData("animated.webp", "VP8X", 12, new byte[] { 0, 255, 0, 0, 255, 0 })]
    [InlineData("lossless.webp", "VP8L", 9, new byte[] { 254, 191, 255, 15 })]
    [InlineData("deep.avif", "ispe", 8, new byte[] { 0, 1, 0, 0, 0, 1, 0, 0 })]
    [InlineData("plain.heic", "ispe", 8, new byte[] { 0, 1, 0, 0, 0, 1, 0, 0 })]
    public void A_small_file_that_declares_a_huge_picture_is_refused_from_its_header(string name, string mark, int offset, byte[] bytes)
    {
        var fault = Scene.Refusal("too_many_pixels", () => Header(Patched(name, mark, offset, bytes)), "110 megapixels");
        Assert.Equal(FaultKind.TooLarge, ErrorCodes.KindOf(fault.Code));
    }

    [Fact]
    public void The_limit_itself_is_allowed()
    {
        using var stream = new MemoryStream(Scene.File("tiles.tif"));
        Assert.Equal(Scene.Width, PictureHeader.Read(stream, Scene.Width * Scene.Height).Width);
        Assert.Equal(0, stream.Position);
        Scene.Refusal("too_many_pixels", () => PictureHeader.Read(stream, Scene.Width * Scene.Height - 1), "64 x 48", "3071");
    }

    [Fact]
    public void Other_decoders_are_switched_off()
    {
        Vips.Start();
        MagickLoader.Start();
        Assert.Throws<VipsException>(
            () => Image.SvgloadBuffer("<svg xmlns='http://www.w3.org/2000/svg' width='9' height='9'/>"u8.ToArray()));
        Assert.Throws<MagickPolicyErrorException>(() => new MagickImage(Scene.File("plain.png")));
    }

    [Fact]
    public void What_does_not_fit_the_picture_is_refused_with_both_sizes()
    {
        var (settings, image) = (new JobSettings(), new PictureHeader(200, 100, PictureFormat.Png));
        Scene.Refusal(
            "reference_size_mismatch",
            () => Pipeline.Check(settings, image, reference: image with { Width = 99 }),
            "99 x 100",
            "200 x 100");
        Scene.Refusal(
            "invalid_region", () => Pipeline.Check(settings with { Region = new(150, 0, 60, 70) }, image), "60 x 70", "200 x 100");
        Scene.Refusal(
            "kernel_too_large", () => Pipeline.Check(settings, image, new Kernel([.. Enumerable.Repeat(1f, 103)], 1, 103)), "1 x 103");
        Scene.Refusal(
            "too_large_for_format", () => Pipeline.Check(settings with { Format = PictureFormat.Webp }, image with { Width = 16384 }));
    }

    private static void Header(byte[] file) => PictureHeader.Read(new MemoryStream(file));

    private static byte[] Patched(string name, string mark, int offset, byte[] bytes)
    {
        var file = Scene.File(name);
        bytes.CopyTo(file, file.AsSpan().IndexOf(Encoding.Latin1.GetBytes(mark)) + offset);
        return file;
    }
}
