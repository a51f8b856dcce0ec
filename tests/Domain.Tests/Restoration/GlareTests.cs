namespace Deblur.Tests.Restoration;

public class GlareTests
{
    private const int Width = 340, Height = 240;

    // A camera that gathers speed, so one end of the path is much heavier than the other.
    private static readonly Kernel Comet = Scenes.Trace(45, t => (1.8 * t * t - 0.9, 0));

    // In the scene. The blurred picture is smaller by half the kernel on each side.
    private static readonly Region Poster = new(50, 140, 240, 70), Highlight = new(150, 55, 14, 16);

    [Theory]
    [InlineData(Finish.Plain)]
    [InlineData(Finish.Learned)]
    public void A_highlight_far_beyond_white_leaves_no_dark_echo_and_the_rest_is_restored(Finish finish)
    {
        var light = Scene(wall: 0.35f, highlight: 6);
        var photograph = new Photograph(
            Photograph.Stored(Scenes.Blur(light, Comet, 0.001f)), Photograph.Stored(Scenes.Inside(light, Comet)), Comet);
        var result = photograph.Deblur(new DeblurOptions { Kernel = Comet, Light = Light.Stored, Finish = finish }).Picture;

        var wall = new Region(20, 20, 250, 45);
        Assert.InRange(Darkest(photograph.Blurred, wall) - Darkest(result, wall), -0.05, 0.05);
        Assert.InRange(photograph.Gain(result, new Region(40, 125, 220, 55)), 2, 40);
    }

    [Fact]
    public void A_thing_that_is_merely_white_is_sharpened()
    {
        var scene = Scene(wall: 0.5f, highlight: 1, Highlight with { Width = 50 });
        var photograph = new Photograph(
            Scenes.ToPicture(Scenes.Blur(scene, Comet, 0.002f)), Scenes.ToPicture(Scenes.Inside(scene, Comet)), Comet);
        var result = photograph.Deblur(new DeblurOptions { Kernel = Comet, Light = Light.Stored }).Picture;
        Assert.InRange(photograph.Gain(result, new Region(100, 25, 110, 32)), 10, 60);
    }

    private static Plane Scene(float wall, float highlight, Region? place = null)
    {
        var (poster, bright) = (Scenes.Leaves(Width, Height, 2), place ?? Highlight);
        return Plane.From(Width, Height, (x, y) => bright.Contains(x, y) ? highlight : Poster.Contains(x, y) ? 0.5f * poster[x, y] : wall);
    }

    private static float Darkest(Picture picture, Region region) => Scenes.Channel(picture).Crop(region).Values.ToArray().Min();
}
