using NetVips;

namespace Deblur.Imaging.Tests;

public class PreviewTests
{
    [Theory]
    [MemberData(nameof(Scene.Names), MemberType = typeof(Scene))]
    public void A_preview_is_upright_srgb_that_a_browser_reads(string name)
    {
        var preview = Preview.Make(Scene.File(name));
        Assert.Contains(preview.MediaType, new[] { "image/jpeg", "image/png", "image/webp" });
        Assert.Null(Scene.Open(preview.Bytes).Icc());
        Scene.AssertShown(preview.Bytes);
    }

    [Fact]
    public void A_large_picture_has_a_small_preview_and_a_plain_small_one_is_its_own()
    {
        var large = Scene.Noise(4500, 90, 3).Mutate(image => image.Set(GValue.GIntType, "orientation", 6)).JpegsaveBuffer();
        var preview = Scene.Open(Preview.Make(large).Bytes);
        Assert.Equal((41, 2048), (preview.Width, preview.Height));

        var small = Scene.File("baseline.jpg");
        Assert.Same(small, Preview.Make(small).Bytes);
    }
}
