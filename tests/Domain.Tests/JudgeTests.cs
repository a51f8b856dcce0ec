using Deblur.Blurs;
using Deblur.Decision;
using Deblur.Methods;
using Deblur.Methods.Auto;
using Deblur.Survey;

namespace Deblur.Tests;

public class JudgeTests
{
    private static readonly Photograph Shaken = Photograph.Of(Scenes.Hook(17));

    [Fact]
    public void It_ranks_the_true_kernel_over_a_piece_of_it_and_that_over_a_wrong_one()
    {
        using var survey = new PictureSurvey(Shaken.Blurred, RunContext.Alone);
        Forecast right = Of(Shaken.Kernel), small = Of(Scenes.Hook(13)), wrong = Of(Scenes.Trace(25, t => (0, 1.8 * t - 0.9)));
        Assert.True(right.IsTrusted && right.Beats(small) && small.Gain > wrong.Gain);
        Assert.True(wrong.IsProbablyWorse);

        Forecast Of(Kernel kernel) => new Judge(survey, Finish.Learned)
            .Of(KnownBlur.Measure(survey, new UniformBlur(kernel), Light.Stored, RunContext.Alone)!, RunContext.Alone);
    }

    [Fact]
    public void A_trial_estimates_the_true_gain()
    {
        using var survey = new PictureSurvey(Shaken.Blurred, RunContext.Alone);
        var trial = new Trials(survey).Of(new UniformBlur(Shaken.Kernel).In(Light.Stored), RunContext.Alone);
        var gain = Shaken.Deblur(new DeblurOptions { Kernel = Shaken.Kernel, Light = Light.Stored }).Metrics.Isnr!.Value;
        Assert.InRange(trial.Gain / gain, 0.6, 1.3);
        Assert.InRange(trial.BlurredAfter, 0, 0.3);
    }

    [Theory]
    [InlineData(0.0, true)]
    [InlineData(1.0, false)]
    public void The_search_ends_at_a_final_forecast_and_no_untrusted_estimate_displaces_a_trusted_one(double improvable, bool endsAtOnce)
    {
        using var survey = new PictureSurvey(Shaken.Blurred, RunContext.Alone);
        List<BlurField> judged = [];
        var finding = new AutoMethod(model: (estimate, _) =>
        {
            judged.Add(estimate.Blur);
            return judged.Count == 1 ? new Forecast(1, 0.8, improvable) : new Forecast(9, 0.6, 0);
        }).Find(survey, new DeblurOptions(), RunContext.Alone);
        Assert.Same(judged[0], finding.Blur);
        Assert.Equal((Outcome.Deblurred, 0.8, endsAtOnce), (finding.Advice, finding.Confidence, judged.Count == 1));
    }
}
