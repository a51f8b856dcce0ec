using Deblur.Imaging.Formats;
using Deblur.Imaging.Libvips;
using NetVips;

namespace Deblur.Imaging.Tests;

public class PreviewTests
{
    [Theory]
    [MemberData(nameof(Scene.Names), MemberType = typeof(Scene))]
    public void A_preview_is_upright_srgb_that_a_browser_reads(string name)
    {
        var file = Scene.File(name);
        var output = Scene.Pass(file);
        Assert.All([output.OriginalPreview?.Bytes ?? file, (output.ResultPreview ?? output.Picture).Bytes], preview =>
        {
            Assert.Contains(Signatures.Identify(preview)!.Value, new[] { PictureFormat.Jpeg, PictureFormat.Png, PictureFormat.Webp });
            Assert.Null(Scene.Open(preview).Icc());
            Scene.AssertShown(preview);
        });
    }

    [Fact]
    public void A_large_picture_has_a_small_preview_and_a_plain_small_one_is_its_own()
    {
        var large = Scene.Pass(Scene.Noise(4500, 90, 3).Mutate(image => image.Set(GValue.GIntType, "orientation", 6)).JpegsaveBuffer());
        Assert.All([large.OriginalPreview, large.ResultPreview], preview =>
            Assert.Equal((41, 2048), Scene.Open(preview!.Bytes).Then(image => (image.Width, image.Height))));

        var small = Scene.Pass(Scene.File("baseline.jpg"));
        Assert.Equal((null, null), (small.OriginalPreview, small.ResultPreview));
    }

    [Fact]
    public void A_preview_is_transparent_only_where_its_file_is()
    {
        var output = Scene.Pass(Scene.Noise(2100, 8, 4).PngsaveBuffer(), PictureFormat.Jpeg);
        Assert.True(Scene.Open(output.OriginalPreview!.Bytes).HasAlpha());
        Assert.False(Scene.Open(output.ResultPreview!.Bytes).HasAlpha());
    }
}
