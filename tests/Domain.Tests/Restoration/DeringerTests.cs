using Deblur.Blurs;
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
        var photograph = new Photograph(
            Scenes.ToPicture(Scenes.Blur(scene, truth, 0.002f)), Scenes.ToPicture(Scenes.Inside(scene, truth)), truth);
        var wall = new Region(155, 35, 70, 120);
        var (without, with) = Results(photograph, Scenes.Horizontal(length));
        Assert.InRange(photograph.Gain(with, wall) - photograph.Gain(without, wall), 2, 40);
    }

    [Fact]
    public void It_keeps_what_a_right_kernel_gains()
    {
        var photograph = Photograph.Of(Scenes.Hook(17), 260, 260);
        var (without, with) = Results(photograph, photograph.Kernel);
        var inside = photograph.Sharp.Bounds.Grown(-20);
        Assert.InRange(photograph.Gain(with, inside) / photograph.Gain(without, inside), 0.97, 1.5);
    }

    // A trial is the learned result without the deringer.
    private static (Picture Without, Picture With) Results(Photograph photograph, Kernel kernel)
    {
        using var survey = new PictureSurvey(photograph.Blurred, RunContext.Alone);
        var restorer = Restorer.For(survey, new UniformBlur(kernel).In(Light.Stored));
        using var trial = restorer.Try(photograph.Blurred.Bounds, RunContext.Alone);
        return (Scenes.ToPicture(trial.Brightness), restorer.Restore(Finish.Learned, RunContext.Alone));
    }
}
