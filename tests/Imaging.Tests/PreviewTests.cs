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
        var (original, result) = (output.OriginalPreviews!.Preview, output.ResultPreviews!.Preview);
        Assert.All([original?.Bytes ?? file, (result ?? output.Picture).Bytes], preview =>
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
        Assert.All([large.OriginalPreviews!.Preview, large.ResultPreviews!.Preview], preview =>
            Assert.Equal((41, 2048), Scene.Open(preview!.Bytes).Then(image => (image.Width, image.Height))));

        var small = Scene.Pass(Scene.File("baseline.jpg"));
        Assert.Equal((null, null), (small.OriginalPreviews!.Preview, small.ResultPreviews!.Preview));
    }

    [Theory]
    [InlineData(".tif", 3, "image/jpeg")]
    [InlineData(".png", 3, "image/jpeg")]
    [InlineData(".png", 4, "image/webp")]
    public void A_lossless_photograph_has_a_lossy_preview(string extension, int bands, string type)
    {
        var grainy = (Scene.Noise(400, 300, 3) / 16 + 100).Cast(Enums.BandFormat.Uchar).Labelled();
        var file = (bands == 4 ? grainy.Bandjoin(200) : grainy).WriteToBuffer(extension);
        var output = Scene.Pass(file);
        Assert.All([output.OriginalPreviews!, output.ResultPreviews!], previews =>
        {
            Assert.Equal(type, previews.Preview!.MediaType);
            Assert.InRange(previews.Preview.Bytes.Length, 1, output.Picture.Bytes.Length / 2);
            Assert.Equal(Preview.ThumbnailSide, Scene.Open(previews.Thumbnail!.Bytes).Width);
        });
    }

    [Fact]
    public void A_drawing_that_packs_well_is_its_own_preview() =>
        Assert.Null(Scene.Pass(Scene.Plain().Zoom(8, 8).PngsaveBuffer()).ResultPreviews!.Preview);

    [Fact]
    public void The_originals_previews_are_handed_over_before_any_other_work_on_one_core()
    {
        using var stop = new CancellationTokenSource();
        Previews? early = null;
        var job = new JobInput(Scene.Noise(300, 200, 3).TiffsaveBuffer(), new JobSettings())
        {
            Cores = new CoreBudget(1),
            WithPreviews = true,
            OnDecoded = previews =>
            {
                early = previews;
                stop.Cancel();
            },
        };
        Assert.Throws<OperationCanceledException>(() => Pipeline.Run(job, null, stop.Token));
        Assert.Equal((300, 256), (Scene.Open(early!.Preview!.Bytes).Width, Scene.Open(early.Thumbnail!.Bytes).Width));
    }

    [Fact]
    public void A_preview_is_transparent_only_where_its_file_is()
    {
        var output = Scene.Pass(Scene.Noise(2100, 8, 4).PngsaveBuffer(), PictureFormat.Jpeg);
        Assert.True(Scene.Open(output.OriginalPreviews!.Preview!.Bytes).HasAlpha());
        Assert.False(Scene.Open(output.ResultPreviews!.Preview!.Bytes).HasAlpha());
    }
}
