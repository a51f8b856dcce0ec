namespace Deblur.Imaging.Tests;

public class DamageTests
{
    [Theory]
    [InlineData(".jpg")]
    [InlineData(".jpg[interlace]")]
    [InlineData(".png")]
    [InlineData(".png[interlace]")]
    [InlineData(".webp")]
    [InlineData(".webp[lossless]")]
    [InlineData(".gif")]
    [InlineData(".tif")]
    [InlineData(".avif[effort=0]")]
    public void A_cut_file_is_an_error(string saveAs)
    {
        var file = Scene.Noise(96, 96, 3).WriteToBuffer(saveAs);
        Assert.All(
            [0.1, 0.5, 0.95],
            share => Scene.Refusal("damaged_picture", () => Scene.Pass(file[..(int)(file.Length * share)]), "cut short"));
    }

    [Theory]
    [InlineData("plain.heic")]
    [InlineData("plain.jxl")]
    [InlineData("turned.jxl")]
    [InlineData("plain.bmp")]
    [InlineData("palette.bmp")]
    public void A_cut_file_is_an_error_for_the_other_decoder_too(string name) =>
        Scene.Refusal("damaged_picture", () => Scene.Pass(Scene.File(name)[..^40]));

    [Theory]
    [InlineData(".jpg")]
    [InlineData(".png")]
    [InlineData(".tif[compression=deflate]")]
    [InlineData(".tif[compression=lzw]")]
    [InlineData(".tif[compression=jpeg]")]
    [InlineData(".tif[compression=lzw,tile]")]
    public void A_file_with_a_hole_in_its_pixels_is_an_error(string saveAs)
    {
        var file = Scene.Noise(64, 64, 3).Resize(4).WriteToBuffer(saveAs);
        file.AsSpan(file.Length / 2, file.Length / 4).Clear();
        Scene.Refusal("damaged_picture", () => Scene.Pass(file), "corrupt");
    }

    [Fact]
    public void A_cut_jpeg_that_was_given_an_end_is_still_an_error() =>
        Scene.Refusal("damaged_picture", () => Scene.Pass([.. Scene.Noise(96, 96, 3).JpegsaveBuffer()[..3000], 0xFF, 0xD9]));

    [Fact]
    public void Zeros_in_place_of_a_jpegs_last_pixels_are_not_taken_for_padding()
    {
        var file = Scene.Noise(256, 256, 3).JpegsaveBuffer(q: 95);
        Assert.NotEmpty(Scene.Pass([.. file[..^2], .. new byte[20_000], 0xFF, 0xD9]).Picture.Bytes);

        file.AsSpan((file.Length / 2)..^20_000).Clear();
        Scene.Refusal("damaged_picture", () => Scene.Pass(file));
        file.AsSpan((file.Length / 2)..^2).Clear();
        Scene.Refusal("damaged_picture", () => Scene.Pass(file));
    }
}
