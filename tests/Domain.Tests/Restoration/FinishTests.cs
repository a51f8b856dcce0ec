using Deblur.Kernels;

namespace Deblur.Tests.Restoration;

public class FinishTests
{
    private static readonly Kernel Hook = Scenes.Hook(17).ToPlane().Soften(0.5f).Finish();
    private static readonly DeblurOptions Known = new() { Kernel = Hook, Light = Light.Stored };

    [Fact]
    public void It_removes_some_of_the_ringing_of_a_wrong_kernel()
    {
        var tilted = Plane.From(Hook.Width, Hook.Height, (x, y) => Hook[x, y] * (0.5f + (float)x / Hook.Width));
        var photograph = Photograph.FromCamera(Hook);
        var right = Known with { Light = Light.Linear, Finish = Finish.Plain };
        var wrong = right with { Kernel = tilted.Finish() };
        DeblurResult plain = photograph.Deblur(wrong), learned = photograph.Deblur(wrong with { Finish = Finish.Auto });
        Assert.Equal((Finish.Learned, Finish.Plain), (learned.Finish, plain.Finish));
        Assert.InRange(plain.Metrics.Isnr!.Value, 0, photograph.Deblur(right).Metrics.Isnr!.Value - 2);
        Assert.InRange(learned.Metrics.Isnr!.Value - plain.Metrics.Isnr!.Value, 0.5, 20);
    }

    // Flat shapes are what total variation is best at, so the network has nothing to add here. It must not take the mending back.
    [Fact]
    public void It_keeps_most_of_the_plain_gain_on_a_slight_softness()
    {
        var photograph = Photograph.Of(BlurShape.Gaussian(1).ToKernel(), 260, 260, noise: 0.003f, seed: 3);
        Assert.InRange(Gain(Finish.Learned) / Gain(Finish.Plain), 0.8, 2);

        double Gain(Finish finish) => photograph.Deblur(Known with { Kernel = photograph.Kernel, Finish = finish }).Metrics.Isnr!.Value;
    }

    [Fact]
    public void It_keeps_grey_grey_and_more_than_eight_bits()
    {
        var (grey, learned) = (Scenes.Channel(Photograph.Of(Hook).Blurred), Known with { Finish = Finish.Learned });
        var samples = Photograph.WithoutLeaks(Scenes.ToPicture(grey, grey, grey), learned).Picture.Samples.ToArray();
        Assert.All(samples.Chunk(3), pixel => Assert.True(pixel[0] == pixel[1] && pixel[1] == pixel[2]));
        Assert.InRange(samples.Distinct().Count(), 5000, 65536);
    }

    [Fact]
    public void Its_tiles_depend_neither_on_the_cores_nor_on_what_is_transparent()
    {
        var blurred = Scenes.Channel(Photograph.Of(Hook, width: 900, height: 100).Blurred);
        var alpha = Plane.From(blurred.Width, blurred.Height, (x, y) => x > 700 && y > 40 ? 0 : 1);
        Assert.Equal(Finished(cores: 1, hidden: 0).Samples.Span, Finished(cores: 3, hidden: 1).Samples.Span);

        Picture Finished(int cores, float hidden) => Photograph.WithoutLeaks(
            Scenes.ToPicture(Plane.From(alpha.Width, alpha.Height, (x, y) => alpha[x, y] > 0 ? blurred[x, y] : hidden), alpha),
            Known with { Finish = Finish.Learned, Cores = new CoreBudget(cores) }).Picture;
    }

    [Fact]
    public void A_blur_that_does_not_fit_gets_a_low_confidence_and_a_warning()
    {
        var photograph = Photograph.Of(Hook);
        var right = photograph.Deblur(Known);
        Assert.InRange(right.Confidence, 0.9, 1);
        Assert.Empty(right.Warnings);

        var wrong = photograph.Deblur(Known with { Kernel = Scenes.Vertical(25) });
        Assert.InRange(wrong.Metrics.Isnr!.Value, -40, 0);
        Assert.InRange(wrong.Confidence, 0, 0.5);
        Assert.Contains("probably no better", Assert.Single(wrong.Warnings));
        Assert.Equal("probably_worse", Assert.Single(wrong.Notices).Code);
    }
}
