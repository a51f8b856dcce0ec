using Deblur.Blurs;
using Deblur.Decision;
using Deblur.Kernels;
using Deblur.Methods.Auto;
using Deblur.Search;
using Deblur.Survey;

namespace Deblur.Tests.Methods.Auto;

public class WorkingScaleTests
{
    // A picture of over a megapixel, with a blur of some 110 pixels. Enlarging a small one is far quicker than blurring a large one.
    private const int Factor = 5;
    private static readonly Photograph Large = Enlarged(Photograph.Of(Scenes.Hook(23), 272, 232), Factor);

    [Fact]
    public void A_long_blur_in_a_large_picture_is_removed_in_a_copy_and_reported_in_the_pictures_own_pixels()
    {
        var result = Photograph.WithoutLeaks(Large.Blurred, new DeblurOptions { Reference = Large.Sharp });
        Assert.Equal((Outcome.Deblurred, Large.Blurred.Bounds), (result.Outcome, result.Picture.Bounds));
        Assert.Equal(2, result.Field!.WorkingShrink);
        Assert.InRange(result.Metrics.Isnr!.Value, 5, 40);
        Assert.InRange(KernelSimilarity.Of(result.Kernel!, Large.Kernel), 0.75, 1);

        var again = Photograph.WithoutLeaks(Large.Blurred, new DeblurOptions { Field = result.Field, Cores = new CoreBudget(3) });
        Assert.True(result.Picture.Samples.Span.SequenceEqual(again.Picture.Samples.Span));
    }

    [Fact]
    public void Where_nothing_is_trusted_in_the_first_copy_a_coarser_one_is_searched()
    {
        using var survey = new PictureSurvey(Large.Blurred, RunContext.Alone);
        var trials = 0;
        var auto = new AutoMethod(Stages.Search, (_, _) => new Forecast(Gain: 1, Confidence: trials++ == 0 ? 0 : 1, Improvable: 0));

        var finding = auto.Find(survey, new DeblurOptions(), RunContext.Alone);

        Assert.Equal((Outcome.Deblurred, 3), (finding.Advice, finding.Blur.WorkingShrink));
        Assert.InRange(KernelSimilarity.Of(finding.Blur.Kernel, Large.Kernel), 0.6, 1);
    }

    [Fact]
    public void What_lies_outside_a_mask_keeps_every_pixel_and_odd_rows_and_columns_are_restored_too()
    {
        const int Shrink = 3;
        var small = Photograph.Of(Scenes.Hook(9), 110, 90, colours: 3);
        var picture = Resized(small.Blurred, Shrink * small.Blurred.Width + 2, Shrink * small.Blurred.Height + 1);
        var options = new DeblurOptions
        {
            Field = ScaledBlur.Of(new UniformBlur(small.Kernel).In(Light.Stored), Shrink, picture.Bounds),
            Mask = Scenes.ToPicture(Plane.From(picture.Width, picture.Height, (x, _) => x > 150 ? 1 : 0)),
        };
        var result = Photograph.WithoutLeaks(picture, options).Picture;
        VaryingScenes.AssertUntouched(picture, result, picture.Bounds with { Width = 125 });

        var photograph = new Photograph(picture, Resized(small.Sharp, picture.Width, picture.Height), small.Kernel);
        Assert.InRange(photograph.Gain(result, new Region(180, 20, 100, 200)), 4, 40);
        Assert.NotEqual(picture.Samples.Span[^3..].ToArray(), result.Samples.Span[^3..].ToArray());
    }

    [Fact]
    public void A_field_whose_blur_is_longer_than_the_picture_is_refused()
    {
        var picture = Photograph.Of(Kernel.Point, 300, 280).Blurred;
        var options = new DeblurOptions { Field = ScaledBlur.Of(new UniformBlur(Scenes.Hook(41)), 8, picture.Bounds) };
        Assert.Equal("kernel_too_large", Assert.Throws<DeblurException>(() => Deblurrer.Deblur(picture, options)).Code);
    }

    [Fact]
    public void A_sharp_picture_ends_at_the_map_unless_the_user_says_that_it_is_blurred()
    {
        using var survey = new PictureSurvey(Photograph.Of(Kernel.Point).Blurred, RunContext.Alone);
        var trials = 0;
        var auto = new AutoMethod(model: (_, _) =>
        {
            trials++;
            return new Forecast(Gain: 1, Confidence: 1, Improvable: 0);
        });
        Assert.Equal((Outcome.AlreadySharp, 0), (auto.Find(survey, new DeblurOptions(), RunContext.Alone).Advice, trials));
        auto.Find(survey, new DeblurOptions { KernelSize = 9 }, RunContext.Alone);
        Assert.NotEqual(0, trials);
    }

    private static Photograph Enlarged(Photograph small, int factor)
    {
        var (width, height) = (factor * small.Blurred.Width, factor * small.Blurred.Height);
        var kernel = small.Kernel.ScaledBy(factor).Finish();
        return new Photograph(Resized(small.Blurred, width, height), Resized(small.Sharp, width, height), kernel);
    }

    private static Picture Resized(Picture picture, int width, int height) => Scenes.ToPicture(
        [.. Enumerable.Range(0, picture.Channels).Select(channel => Scenes.Channel(picture, channel).Resize(width, height))]);
}
