using Deblur.Blurs;
using Deblur.Kernels;
using Deblur.Pixels;

namespace Deblur.Tests.Methods.Auto;

public class LongBlurTests
{
    private static readonly Kernel Arc = Scenes.Trace(111, t => (0.5 - 3 * t * (1 - t), 1.8 * t - 0.9)).ToPlane().Soften(1.5f).Finish();
    private static readonly Photograph Shaken = Photograph.Of(Arc, 700, 700);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_blur_of_a_hundred_pixels_is_found_and_trusted(int seed)
    {
        var shaken = Photograph.Of(Arc, 700, 700, seed: seed);
        var result = Photograph.WithoutLeaks(shaken.Blurred, new DeblurOptions { Blur = BlurModel.Uniform, Reference = shaken.Sharp });
        Assert.Equal(Outcome.Deblurred, result.Outcome);
        Assert.InRange(result.Metrics.Isnr!.Value, 4, 40);
        Assert.InRange(result.Confidence, 0.8, 1);
    }

    [Fact]
    public void Its_mirror_image_is_not()
    {
        var mirrored = Plane.From(Arc.Width, Arc.Height, (x, y) => Arc[Arc.Width - 1 - x, y]).Finish();
        var result = Photograph.WithoutLeaks(Shaken.Blurred, new DeblurOptions { Kernel = mirrored, Light = Light.Stored });
        Assert.InRange(result.Confidence, 0, 0.75);
    }

    [Fact]
    public void A_shrunken_picture_holds_the_means_of_each_channel()
    {
        Plane[] channels = [.. Enumerable.Range(0, 4).Select(seed => Scenes.Leaves(23, 14, seed))];
        var shrunk = Scenes.ToPicture(channels).Shrunk(3, RunContext.Alone);
        Assert.All(channels.Index(), channel => Scenes.AssertClose(
            Plane.From(7, 4, (x, y) => (float)channel.Item.Crop(new Region(3 * x, 3 * y, 3, 3)).Mean()),
            Scenes.Channel(shrunk, channel.Index),
            1e-4));
    }

    [Fact]
    public void A_shrunken_path_has_smaller_kernels_in_the_same_places()
    {
        var path = new CameraBlur(Lens.Of(900, 600, 28), [new Pose(-12, 0, -18, 0.5f), new Pose(12, 0, 18, 0.5f)]);
        var shrunk = path.Shrunk(3);
        Assert.All(new[] { (X: 60, Y: 30), (X: 450, Y: 300), (X: 840, Y: 570) }, at =>
            Assert.Equal(Spread(path.KernelAt(at.X, at.Y)) / 3, Spread(shrunk.KernelAt(at.X / 3, at.Y / 3)), 0.25));

        static double Spread(Kernel kernel) => KernelMoments.Of(kernel.ToPlane()).Spread;
    }
}
