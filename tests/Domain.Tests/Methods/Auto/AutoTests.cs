using Deblur.Kernels;

namespace Deblur.Tests.Methods.Auto;

public class AutoTests
{
    private static readonly Kernel Hook = Scenes.Hook(17);

    [Theory]
    [InlineData(9, 220)]
    [InlineData(21, 280)]
    [InlineData(45, 420)]
    public void It_finds_a_shake_of_any_size(int size, int side)
    {
        var result = Photograph.Of(Scenes.Hook(size), side, side).Deblur();
        Assert.Equal((Outcome.Deblurred, Light.Stored, KernelKind.Shake), (result.Outcome, result.Light, result.Kernel!.Kind));
        Assert.InRange(result.Metrics.KernelSimilarity!.Value, 0.8, 1);
        Assert.InRange(result.Metrics.Isnr!.Value, 6, 40);
        Assert.InRange(result.Confidence, 0.7, 1);
        Assert.True(result.Metrics.SharpnessAfter > result.Metrics.SharpnessBefore);

        var moments = KernelMoments.Of(result.Kernel.ToPlane());
        Assert.Equal(result.Kernel.Width / 2, moments.X, 0.5);
        Assert.Equal(result.Kernel.Height / 2, moments.Y, 0.5);
    }

    [Theory]
    [InlineData(KernelKind.Line)]
    [InlineData(KernelKind.Defocus)]
    [InlineData(KernelKind.Gaussian)]
    public void It_finds_the_simple_kinds(KernelKind kind)
    {
        var kernel = kind switch
        {
            KernelKind.Line => Scenes.Trace(15, t => (1.8 * t - 0.9, 0.5 - t)),
            KernelKind.Defocus => new Kernel(Plane.From(13, 13, (x, y) => Math.Clamp(5 - float.Hypot(x - 6, y - 6), 0, 1)).Values, 13, 13),
            _ => new Kernel(Plane.From(13, 13, (x, y) => MathF.Exp(-((x - 6) * (x - 6) + (y - 6) * (y - 6)) / 8f)).Values, 13, 13),
        };
        var result = Photograph.Of(kernel, 280, 280, noise: 0.002f).Deblur();
        Assert.Equal(kind, result.Kernel!.Kind);
        Assert.InRange(result.Metrics.KernelSimilarity!.Value, 0.95, 1);
        Assert.InRange(result.Metrics.Isnr!.Value, 2.5, 40);
    }

    [Fact]
    public void It_finds_that_a_camera_blurred_in_linear_light()
    {
        var result = Photograph.FromCamera(Hook).Deblur();
        Assert.Equal(Light.Linear, result.Light);
        Assert.InRange(result.Metrics.Isnr!.Value, 4, 40);
    }

    [Theory]
    [InlineData(0.003f)]
    [InlineData(0.03f)]
    public void It_leaves_a_sharp_picture_alone_unless_told_otherwise(float noise)
    {
        var picture = Photograph.Of(Kernel.Point, noise: noise).Blurred;
        var result = Photograph.WithoutLeaks(picture);
        Assert.Equal(Outcome.AlreadySharp, result.Outcome);
        Assert.Same(picture, result.Picture);
        Assert.Null(result.Kernel);
        Assert.Contains("region", Assert.Single(result.Warnings));
        Assert.Contains("region", Assert.Single(result.Notices).Try);

        var forced = Photograph.WithoutLeaks(picture, new DeblurOptions { Always = true });
        Assert.Equal(Outcome.Deblurred, forced.Outcome);
        Assert.NotNull(forced.Kernel);
        Assert.DoesNotContain(forced.Warnings, warning => warning.Contains("unchanged", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(0.003f)]
    [InlineData(0.03f)]
    public void It_leaves_a_sharp_subject_on_a_soft_background_alone(float noise)
    {
        var disc = new Kernel(Plane.From(13, 13, (x, y) => Math.Clamp(6 - float.Hypot(x - 6, y - 6), 0, 1)).Values, 13, 13);
        var background = Photograph.Of(disc, 420, 320, noise);
        var subject = Scenes.Blur(Scenes.Channel(background.Sharp), Kernel.Point, noise);
        var portrait = Photograph.Edit(background.Blurred, (x, y, value) => float.Hypot(x - 200, y - 170) < 60 ? subject[x, y] : value);
        Assert.Same(portrait, Photograph.WithoutLeaks(portrait).Picture);
    }

    [Fact]
    public void White_paper_is_not_taken_for_a_highlight()
    {
        var leaves = Scenes.Leaves(300, 300, seed: 4);
        var page = Plane.From(300, 300, (x, y) => leaves[x, y] < 0.22f ? 0.1f : 1);
        var result = new Photograph(Scenes.ToPicture(Scenes.Blur(page, Hook, 0.004f)), Scenes.ToPicture(Scenes.Inside(page, Hook)), Hook)
            .Deblur();
        Assert.InRange(result.Metrics.Isnr!.Value, 6, 40);
    }

    [Fact]
    public void A_horizon_in_an_empty_scene_is_not_taken_for_the_blur()
    {
        var shore = Scenes.Leaves(600, 400, seed: 5);
        var scene = Plane.From(600, 400, (x, y) => y > 250 && y < 256 + x / 30 ? 0.2f + 0.2f * shore[x, y] : 0.5f + y / 2000f);
        var hook = Scenes.Hook(7);
        var result = new Photograph(Scenes.ToPicture(Scenes.Blur(scene, hook, 0.01f)), Scenes.ToPicture(Scenes.Inside(scene, hook)), hook)
            .Deblur();
        Assert.InRange(result.Metrics.Isnr!.Value, -0.5, 40);

        // With things on the shore, there is enough to go by, and doing nothing is wrong.
        var town = Plane.From(600, 400, (x, y) => y > 250 && x < 260 ? shore[x, y] : scene[x, y]);
        var built = new Photograph(Scenes.ToPicture(Scenes.Blur(town, hook, 0.01f)), Scenes.ToPicture(Scenes.Inside(town, hook)), hook);
        Assert.InRange(built.Deblur().Metrics.Isnr!.Value, 3, 40);
    }

    [Fact]
    public void A_region_says_where_to_measure()
    {
        var photograph = Photograph.Of(Hook, 420, 220);
        var sharp = Scenes.Channel(photograph.Sharp);
        var halfSharp = Photograph.Edit(photograph.Blurred, (x, y, value) => x < 200 ? sharp[x, y] : value);
        var result = Photograph.WithoutLeaks(
            halfSharp, new DeblurOptions { Region = new Region(210, 0, 190, 200), ReferenceKernel = Hook });
        Assert.InRange(result.Metrics.KernelSimilarity!.Value, 0.8, 1);
        Assert.InRange(photograph.Gain(result.Picture, new Region(230, 0, 170, 200)), 4, 40);
        VaryingScenes.AssertUntouched(halfSharp, result.Picture, halfSharp.Bounds with { Width = 180 });
    }

    [Fact]
    public void A_kernel_size_bounds_the_kernel()
    {
        var kernel = Photograph.Of(Hook).Deblur(new DeblurOptions { KernelSize = 8, Always = true }).Kernel!;
        Assert.InRange(kernel.ToPlane().Extent(), 1, 9);
    }

    [Theory]
    [InlineData(0f)]
    [InlineData(1f)]
    public void A_frame_and_a_caption_neither_mislead_nor_ring(float ink)
    {
        var photograph = Photograph.Of(Hook, 340, 300);
        int width = photograph.Blurred.Width, height = photograph.Blurred.Height;
        var marked = Photograph.Edit(photograph.Blurred, (x, y, value) => InFrame(x, y) || InLetter(x, y) ? ink : value);
        var result = Photograph.WithoutLeaks(marked, new DeblurOptions { ReferenceKernel = Hook });
        Assert.InRange(result.Metrics.KernelSimilarity!.Value, 0.8, 1);

        var known = Photograph.WithoutLeaks(marked, new DeblurOptions { Kernel = Hook }).Picture;
        Assert.InRange(photograph.Gain(known, new Region(14, 14, width - 28, 20)), 4, 40);
        Assert.InRange(photograph.Gain(known, new Region(40, 205, 160, 20)), 4, 40);
        Assert.Equal(ink, Scenes.Channel(known)[5, 5]);
        Assert.Equal(ink, Scenes.Channel(known)[49, 240], 0.05);

        bool InFrame(int x, int y) => x < 12 || y < 12 || x >= width - 12 || y >= height - 12;

        static bool InLetter(int x, int y) => x is > 40 and < 200 && y is > 232 and < 250 && (x % 12 < 3 || (y % 8 < 2 && x % 12 < 9));
    }
}
