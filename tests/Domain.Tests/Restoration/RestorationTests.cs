using Deblur.Blurs;
using Deblur.Restoration;

namespace Deblur.Tests.Restoration;

public class RestorationTests
{
    private static readonly Kernel Hook = Scenes.Hook(15);
    private static readonly DeblurOptions Known = new() { Kernel = Hook, Light = Light.Stored };

    [Fact]
    [Trait("Category", "Vectors")]
    public void A_known_kernel_restores_the_picture_in_place_up_to_its_borders()
    {
        var photograph = Photograph.Of(Hook);
        var result = Deblurrer.Deblur(photograph.Blurred, Known).Picture;
        Assert.InRange(photograph.Gain(result, result.Bounds), 10, 40);
        Assert.InRange(photograph.Gain(result, result.Bounds with { Width = 8 }), 4, 40);
        Assert.InRange(photograph.Gain(result, result.Bounds with { Y = result.Height - 8, Height = 8 }), 4, 40);
    }

    [Fact]
    public void Colour_differences_are_restored_too()
    {
        var photograph = Photograph.Of(Hook, colours: 3);
        var result = Deblurrer.Deblur(photograph.Blurred, Known).Picture;
        Assert.InRange(ColourError(result) / ColourError(photograph.Blurred), 0, 0.6);

        double ColourError(Picture picture)
        {
            var error = RedLessBlue(picture);
            error.AddScaled(RedLessBlue(photograph.Sharp), -1);
            return error.Dot(error);
        }

        static Plane RedLessBlue(Picture picture)
        {
            var red = Scenes.Channel(picture, 0);
            red.AddScaled(Scenes.Channel(picture, 2), -1);
            return red;
        }
    }

    // The network also sees each tile's own noise and the phase of its grid, so two cuts of one place differ a little more.
    [Theory]
    [InlineData(Finish.Plain, 1)]
    [InlineData(Finish.Learned, 1.25)]
    public void Tiles_leave_no_seam(Finish finish, double mostLevels)
    {
        var options = Known with { Finish = finish };
        var photograph = Photograph.Of(Hook, width: 900, height: 120);
        var tiles = new Tiling(photograph.Blurred.Bounds, new UniformBlur(Hook)).Tiles;
        Assert.True(tiles.Count > 1);

        // The same part, restored as the middle of one tile.
        var around = new Region(tiles[1].Kept.X - 150, 0, 300, photograph.Blurred.Height);
        var whole = Scenes.Channel(Deblurrer.Deblur(photograph.Blurred, options).Picture).Crop(around);
        var alone = Deblurrer.Deblur(Scenes.ToPicture(Scenes.Channel(photograph.Blurred).Crop(around)), options).Picture;
        whole.AddScaled(Scenes.Channel(alone), -1);
        var seam = whole.Crop(new Region(146, 0, 8 + tiles[0].Kept.Width - tiles[1].Kept.X, around.Height));
        Assert.InRange(Math.Sqrt(seam.Dot(seam) / seam.Length), 0, mostLevels / 255);
    }

    [Fact]
    public void Tiles_cover_any_picture_exactly_once_and_fit_their_FFT()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 200; trial++)
        {
            var area = new Region(random.Next(9), random.Next(9), 1 + random.Next(4000), 1 + random.Next(4000));
            int width = 1 + 2 * random.Next(128), height = 1 + 2 * random.Next(128);
            BlurField blur = trial % 2 == 0
                ? new UniformBlur(new Kernel(Enumerable.Repeat(1f, width * height).ToArray(), width, height))
                : new CameraBlur(
                    Lens.Of(area.Width, area.Height, null), [new Pose(0, 0, -width / 4f, 0.5f), new Pose(0, 0, width / 4f, 0.5f)]);
            (width, height) = blur.LargestKernel;
            var tiling = new Tiling(area, blur);
            var (x, y) = (area.X + random.Next(area.Width), area.Y + random.Next(area.Height));
            var over = tiling.Tiles.Where(tile => Holds(tile.Kept, new Region(x, y, 1, 1)));
            Assert.Equal(1, over.Sum(tile => tile.Across[x - tile.Kept.X] * tile.Down[y - tile.Kept.Y]), 1e-5);
            Assert.Equal(1, tiling.Tiles.Sum(tile => (double)tile.Across.Sum() * tile.Down.Sum()) / area.Width / area.Height, 1e-4);
            Assert.All(tiling.Tiles, tile =>
            {
                Assert.True(Holds(area, tile.Seen) && Holds(tile.Seen, tile.Kept));
                Assert.True(tile.Seen.Width + width <= tiling.Fft.Width && tile.Seen.Height + height <= tiling.Fft.Height);
            });
        }

        static bool Holds(Region outer, Region inner) =>
            inner.X >= outer.X && inner.Y >= outer.Y && inner.X + inner.Width <= outer.X + outer.Width
                && inner.Y + inner.Height <= outer.Y + outer.Height;
    }

    [Fact]
    public void Linear_light_copes_with_clipped_highlights()
    {
        var photograph = Photograph.FromCamera(Hook);
        var linear = photograph.Deblur(Known with { Light = Light.Linear }).Metrics.Isnr!.Value;
        Assert.InRange(linear, 6, 40);
        Assert.InRange(photograph.Deblur(Known).Metrics.Isnr!.Value, -20, linear - 3);
    }

    [Theory]
    [InlineData(Finish.Plain)]
    [InlineData(Finish.Learned)]
    public void More_smoothing_leaves_less_noise(Finish finish)
    {
        var flat = Scenes.ToPicture(Scenes.Blur(Plane.Filled(120, 120, 0.5f), Hook, 0.02f));
        Assert.True(Variance(3) < Variance(0.3) / 4);

        double Variance(double smoothing)
        {
            var result = Scenes.Channel(Deblurrer.Deblur(flat, Known with { Smoothing = smoothing, Finish = finish }).Picture);
            result.Scale(1, -0.5f);
            return result.Dot(result);
        }
    }

    [Fact]
    public void The_colour_under_transparent_pixels_has_no_say()
    {
        var blurred = Scenes.Channel(Photograph.Of(Hook).Blurred);
        var alpha = Plane.From(blurred.Width, blurred.Height, (x, y) => x > 150 && y > 60 ? 0 : 1);
        DeblurResult first = WithHidden((_, _) => 0), second = WithHidden((x, y) => (x + y) % 2);
        Assert.Equal(Outcome.Deblurred, first.Outcome);
        Assert.Equal(first.Kernel!.Weights, second.Kernel!.Weights);
        Assert.Equal(first.Picture.Samples.Span, second.Picture.Samples.Span);
        Scenes.AssertClose(alpha, Scenes.Channel(first.Picture, 1), 0);

        DeblurResult WithHidden(Func<int, int, float> hidden) => Deblurrer.Deblur(
            Scenes.ToPicture(Plane.From(alpha.Width, alpha.Height, (x, y) => alpha[x, y] > 0 ? blurred[x, y] : hidden(x, y)), alpha));
    }

    [Fact]
    [Trait("Category", "Vectors")]
    public void The_sliding_DCT_gives_back_a_picture_with_no_noise_and_cleans_one_with_it()
    {
        Plane clean = Scenes.Leaves(64, 48, seed: 2), noisy = clean.Clone(), result = clean.Like(), even = Plane.Filled(64, 48, 1);
        SlidingDct.Denoise(clean, clean, Plane.Zeros(8, 8), even, result);
        Scenes.AssertClose(clean, result, 1e-5);

        noisy.AddScaled(Scenes.Noise(64, 48, seed: 3), 0.05f);
        var white = Plane.Zeros(64, 48);
        white[0, 0] = 0.05f * 0.05f;
        var variances = SlidingDct.Variances(white);
        Assert.Equal(white[0, 0], variances[3, 5], 1e-6);
        SlidingDct.Denoise(noisy, clean, variances, even, result);
        result.AddScaled(clean, -1);
        Assert.InRange(Math.Sqrt(result.Dot(result) / result.Length), 0, 0.03);
    }
}
