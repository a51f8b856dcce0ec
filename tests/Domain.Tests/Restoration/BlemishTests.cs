using Deblur.Pixels;
using Deblur.Survey;

namespace Deblur.Tests.Restoration;

/// <summary>What is in a picture, and is not the scene as a blur left it.</summary>
public class BlemishTests
{
    private static readonly Kernel Hook = Scenes.Hook(15);

    [Theory]
    [InlineData(0f, 7)]
    [InlineData(1f, -3)]
    public void Filled_corners_are_kept_and_restore_as_transparent_ones_do(float fill, float degrees)
    {
        var photograph = Photograph.Of(Hook, 340, 280);
        var (frame, (sin, cos)) = (photograph.Blurred.Bounds, float.SinCosPi(degrees / 180));
        var alpha = Plane.From(frame.Width, frame.Height, (x, y) => IsSeen(x - frame.Width / 2f, y - frame.Height / 2f) ? 1 : 0);
        var filled = Photograph.Edit(photograph.Blurred, (x, y, value) => float.Lerp(fill, value, alpha[x, y]));
        var options = new DeblurOptions { Kernel = Hook, Light = Light.Stored };
        var result = Photograph.WithoutLeaks(filled, options).Picture;
        var control = Photograph.WithoutLeaks(Scenes.ToPicture(Scenes.Channel(filled), alpha), options).Picture;

        Assert.Equal(1, result.Channels);
        Assert.All(Scenes.Channel(result).Values.ToArray().Where((_, i) => alpha.Values[i] == 0), value => Assert.Equal(fill, value));
        Assert.InRange(ErrorOf(result) / ErrorOf(control), 0, 1.1);
        Assert.InRange(ErrorOf(result) / ErrorOf(filled), 0, 0.4);

        bool IsSeen(float x, float y) => Math.Abs(x * cos + y * sin) < frame.Width / 2f && Math.Abs(y * cos - x * sin) < frame.Height / 2f;

        double ErrorOf(Picture picture)
        {
            var errors = Scenes.Channel(picture);
            errors.AddScaled(Scenes.Channel(photograph.Sharp), -1);
            errors.Multiply(alpha.Least(4));
            return errors.Dot(errors);
        }
    }

    [Fact]
    public void The_judge_sees_neither_the_colour_of_filled_corners_nor_a_change_in_them()
    {
        var blurred = Photograph.Of(Hook, 400, 340).Blurred;
        var options = new DeblurOptions { Kernel = Hook, Light = Light.Stored };
        Assert.Equal(ConfidenceWith(fill: 0), ConfidenceWith(fill: 1));
        Assert.InRange(ConfidenceWith(fill: 0) / Photograph.WithoutLeaks(blurred, options).Confidence, 0.95, 1.05);

        double ConfidenceWith(float fill) =>
            Photograph.WithoutLeaks(Photograph.Edit(blurred, (x, y, value) => IsSeen(x, y) ? value : fill), options).Confidence;

        bool IsSeen(int column, int row)
        {
            var (x, y, (sin, cos)) = (column - blurred.Width / 2f, row - blurred.Height / 2f, float.SinCosPi(0.06f));
            return Math.Abs(x * cos + y * sin) < blurred.Width / 2f && Math.Abs(y * cos - x * sin) < blurred.Height / 2f;
        }
    }

    [Fact]
    public void A_shrunken_copy_takes_its_colours_from_the_visible_pixels()
    {
        ushort[] greyAndAlpha = [1000, 400, 60000, 0, 60000, 0, 60000, 0, 3000, 400, 60000, 0, 60000, 0, 60000, 0];
        var copy = new Picture(greyAndAlpha, 4, 2, channels: 2).Shrunk(2, RunContext.Alone);
        Assert.Equal<ushort>([2000, 200, 0, 0], copy.Samples.ToArray());
    }

    [Fact]
    public void One_plain_corner_is_no_fill()
    {
        var roof = Photograph.Edit(Photograph.Of(Hook).Blurred, (x, y, value) => x + 2 * y < 90 ? 1 : value);
        Assert.Null(FilledCorners.In(roof));
    }

    [Fact]
    public void Faint_stars_grow_and_neither_bright_ones_nor_a_nebula_leave_artefacts()
    {
        const float Sky = 0.1f, Faint = 0.25f;
        var stars = Plane.Zeros(220, 200);
        (int X, int Y)[] places = [.. Enumerable.Range(0, 20).Select(i => (25 + i % 5 * 24 + i / 5, 30 + i / 5 * 42 + i % 5))];
        foreach (var (index, (x, y)) in places.Index())
        {
            stars[x, y] = index % 5 == 0 ? 2.5f : Faint;
        }

        var scene = stars.Gaussian(0.7f);
        scene.AddScaled(Plane.From(220, 200, (x, y) => Sky + (float.Hypot(x - 180, y - 100) < 22 ? 0.01f : 0)).Gaussian(2), 1);
        var disc = Scenes.Disc(4);
        var (sharp, blurred) = (Scenes.Inside(scene, disc), Scenes.Blur(scene, disc, 0.001f));
        var options = new DeblurOptions { Kernel = disc, Light = Light.Stored, Finish = Finish.Plain };
        var result = Scenes.Channel(Photograph.WithoutLeaks(Scenes.ToPicture(blurred), options).Picture);

        var reach = disc.Width / 2;
        var faint = places.Where((_, index) => index % 5 > 0).Select(at => (X: at.X - reach, Y: at.Y - reach)).ToArray();
        Assert.InRange(faint.Average(at => result[at.X, at.Y] - Sky) / faint.Average(at => sharp[at.X, at.Y] - Sky), 0.6, 1.3);
        Assert.InRange(result.Values.ToArray().Min(), Sky - 0.01f, Sky);
        Assert.InRange(result.Crop(new Region(145, 60, 60, 70)).Max(), Sky, Sky + 0.02f);
    }

    [Fact]
    public void Dust_on_a_soft_print_gets_no_worse()
    {
        var photograph = Photograph.Of(Scenes.Disc(3), 300, 260, noise: 0.006f);
        var (dusty, truth) = (Dusty(photograph.Blurred), Dusty(photograph.Sharp));
        var result = Photograph.WithoutLeaks(dusty).Picture;
        var scan = new Photograph(dusty, truth, Kernel.Point);
        Assert.InRange(scan.Gain(result, result.Bounds), 1.5, 40);
        Assert.InRange(Enumerable.Range(0, 6).Average(i => scan.Gain(result, new Region(40 * i + 14, 94, 14, 14))), 0, 40);

        static Picture Dusty(Picture picture) =>
            Photograph.Edit(picture, (x, y, value) => x % 40 is 20 or 21 && y % 40 is 20 or 21 ? 1 : value);
    }
}
