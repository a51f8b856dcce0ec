using Deblur.Kernels;
using Deblur.Search;
using Deblur.Survey;

namespace Deblur.Tests.Methods.Auto;

public class NightTests
{
    // Every lens is a little soft.
    private static readonly Kernel Hook = Scenes.Hook(25).ToPlane().Soften(0.6f).Finish();
    private static readonly Photograph Night = VaryingScenes.Night(Hook);

    [Fact]
    public void Streaks_collapse_into_their_lamps()
    {
        var result = Photograph.WithoutLeaks(Night.Blurred, new DeblurOptions { Kernel = Hook, Light = Light.Linear }).Picture;
        Assert.InRange(Night.Gain(result, result.Bounds), 10, 40);
        Assert.InRange(Lit(result), Lit(Night.Sharp) / 2, Lit(Night.Blurred) / 5);

        static int Lit(Picture picture) => Scenes.Channel(picture).Values.ToArray().Count(value => value > 0.6f);
    }

    [Fact]
    public void A_streak_is_the_kernel()
    {
        using var survey = new PictureSurvey(Night.Blurred, RunContext.Alone);
        var streak = Streaks.In(survey, 75, RunContext.Alone).MaxBy(found => found.Support)!;
        Assert.InRange(streak.Support, 8, 12);
        Assert.InRange(KernelSimilarity.Of(streak.Kernel, Hook), 0.7, 1);
    }

    [Fact]
    public void A_night_photograph_needs_no_options()
    {
        var result = Night.Deblur();
        Assert.Equal(Outcome.Deblurred, result.Outcome);
        Assert.InRange(result.Metrics.Isnr!.Value, 5, 40);
    }

    [Fact]
    public void Sharp_lamps_are_left_alone() => Assert.Same(Night.Sharp, Photograph.WithoutLeaks(Night.Sharp).Picture);
}
