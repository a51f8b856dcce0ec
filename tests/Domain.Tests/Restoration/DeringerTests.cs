using Deblur.Blurs;
using Deblur.Kernels;
using Deblur.Restoration;
using Deblur.Survey;

namespace Deblur.Tests.Restoration;

public class DeringerTests
{
    [Theory]
    [InlineData(27)]
    [InlineData(35)]
    public void It_fades_the_ghosts_that_a_kernel_of_the_wrong_length_leaves_on_a_plain_wall(int length)
    {
        var (poster, truth) = (Scenes.Leaves(300, 220, 2), Scenes.Horizontal(31));
        var frame = new Region(40, 45, 110, 130);
        var scene = Plane.From(poster.Width, poster.Height, (x, y) => frame.Contains(x, y) ? 0.6f * poster[x, y] : 0.75f);
        var photograph = Blurred(scene, truth);
        var wall = new Region(155, 35, 70, 120);
        var (without, with) = Results(photograph, Scenes.Horizontal(length));
        Assert.InRange(photograph.Gain(with, wall) - photograph.Gain(without, wall), 2, 40);
    }

    [Fact]
    public void It_fades_the_ripples_that_a_line_in_the_wrong_direction_draws_along_a_banner()
    {
        var truth = Scenes.Horizontal(25).ToPlane().Gaussian(1).Finish();
        var scene = Plane.From(280, 220, (x, y) => x is > 50 and < 230 && y % 90 is > 30 and < 65 ? 0.8f : 0.45f);
        var photograph = Blurred(scene, truth);
        var (without, with) = Results(photograph, Scenes.Trace(25, t => (1.8 * t - 0.9, 0.45 * t - 0.225)));
        var middle = new Region(70, 20, 120, 150);
        Assert.InRange(photograph.Gain(with, middle) - photograph.Gain(without, middle), 4.5, 40);
    }

    [Fact]
    public void It_keeps_a_fence_that_a_right_kernel_brings_back()
    {
        var (garden, fence) = (Scenes.Leaves(280, 220, 3), new Region(50, 60, 180, 100));
        var scene = Plane.From(280, 220, (x, y) => fence.Contains(x, y) ? (x % 14 < 7 ? 0.75f : 0.4f) : garden[x, y]);
        var photograph = Blurred(scene, Scenes.Horizontal(21));
        var (without, with) = Results(photograph, photograph.Kernel);
        var inside = fence.Grown(-20);
        Assert.InRange(photograph.Gain(with, inside) / photograph.Gain(without, inside), 0.97, 1.5);
    }

    [Fact]
    public void It_keeps_what_a_right_kernel_gains()
    {
        var photograph = Photograph.Of(Scenes.Hook(17), 260, 260);
        var (without, with) = Results(photograph, photograph.Kernel);
        var inside = photograph.Sharp.Bounds.Grown(-20);
        Assert.InRange(photograph.Gain(with, inside) / photograph.Gain(without, inside), 0.97, 1.5);
    }

    private static Photograph Blurred(Plane scene, Kernel kernel) =>
        new(Scenes.ToPicture(Scenes.Blur(scene, kernel, 0.002f)), Scenes.ToPicture(Scenes.Inside(scene, kernel)), kernel);

    // A trial is the learned result without the deringer.
    private static (Picture Without, Picture With) Results(Photograph photograph, Kernel kernel)
    {
        using var survey = new PictureSurvey(photograph.Blurred, RunContext.Alone);
        var restorer = Restorer.For(survey, new UniformBlur(kernel).In(Light.Stored));
        using var trial = restorer.Try(photograph.Blurred.Bounds, RunContext.Alone);
        return (Scenes.ToPicture(trial.Brightness), restorer.Restore(Finish.Learned, RunContext.Alone));
    }
}
