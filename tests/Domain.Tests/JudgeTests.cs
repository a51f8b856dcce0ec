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
        using var judge = new Judge(survey, new DeblurOptions());
        Forecast right = Of(Shaken.Kernel), small = Of(Scenes.Hook(13)), wrong = Of(Scenes.Vertical(25));
        Assert.True(right.IsTrusted && right.Beats(small) && small.Gain > wrong.Gain);
        Assert.True(wrong.IsProbablyWorse);

        Forecast Of(Kernel kernel) =>
            judge.Of(KnownBlur.Measure(survey, new UniformBlur(kernel), Light.Stored, RunContext.Alone)!, RunContext.Alone);
    }

    [Fact]
    public void A_trial_estimates_the_true_gain()
    {
        using var survey = new PictureSurvey(Shaken.Blurred, RunContext.Alone);
        var (trial, _) = new Trials(survey).Of(new UniformBlur(Shaken.Kernel).In(Light.Stored), RunContext.Alone);
        var gain = Shaken.Deblur(new DeblurOptions { Kernel = Shaken.Kernel, Light = Light.Stored }).Metrics.Isnr!.Value;
        Assert.InRange(trial.Gain / gain, 0.6, 1.3);
        Assert.InRange(trial.BlurredAfter, 0, 0.3);
    }

    [Fact]
    public void A_piece_of_a_long_blur_loses_to_the_whole_in_the_small_copy_in_the_shared_views_and_with_the_judge()
    {
        var whole = new UniformBlur(Scenes.Trace(81, t => (1.8 * t - 0.9, 0.5 * Math.Sin(5 * t)))).In(Light.Stored);
        var piece = new UniformBlur(Scenes.Trace(81, t => (0.6 * t - 0.3, 0.5 * Math.Sin(5 * t / 3) - 0.35))).In(Light.Stored);
        using var survey = new PictureSurvey(Photograph.Of(whole.Kernel, 560, 560).Blurred, RunContext.Alone);

        var trials = new Trials(survey);
        Trial ofWhole = trials.Of(whole, RunContext.Alone).Overall!, ofPiece = trials.Of(piece, RunContext.Alone).Overall!;
        Assert.InRange(ofWhole.Gain - ofPiece.Gain, 3, 40);
        Assert.InRange(ofPiece.BlurredAfter - ofWhole.BlurredAfter, 0.3, 1);

        using var evidence = new CommonEvidence(survey);
        Assert.InRange(evidence.Of(whole, RunContext.Alone)[^1].Spectral - evidence.Of(piece, RunContext.Alone)[^1].Spectral, 0.05, 10);

        using var judge = new Judge(survey, new DeblurOptions());
        Assert.True(Of(whole) is { IsTrusted: true } forecast && forecast.Beats(Of(piece)));

        Forecast Of(BlurField blur) => judge.Of(KnownBlur.Measure(survey, blur, Light.Stored, RunContext.Alone)!, RunContext.Alone);
    }

    [Fact]
    public void A_ghost_on_a_plain_wall_counts_as_ripples_and_a_sharpened_edge_does_not()
    {
        using Plane edge = Plane.From(120, 80, (x, _) => x < 40 ? 0.2f : 0.7f), soft = edge.Gaussian(3), all = Plane.Filled(120, 80, 1);
        using var haunted = Plane.From(120, 80, (x, y) => edge[x, y] - (x is > 70 and < 80 ? 0.1f : 0));
        Ripples clean = Ripples.Of(soft, edge, all), ghost = Ripples.Of(soft, haunted, all);
        Assert.InRange(Math.Sqrt(clean.WorstExcess), 0, 0.001);
        Assert.InRange(Math.Sqrt(ghost.WorstExcess), 0.03, 0.1);
        Assert.InRange(ghost.CalmAfter / (clean.CalmAfter + TrialWindow.LeastSum), 20, double.MaxValue);
    }

    [Fact]
    public void Ripples_are_never_negative_though_resampled_weights_can_be()
    {
        using Plane before = Plane.Filled(60, 60, 0.5f), after = Scenes.Noise(60, 60, 1), weights = Plane.Filled(60, 60, -1e-3f);
        Assert.Equal(default, Ripples.Of(before, after, weights));
    }

    [Fact]
    public void The_shared_views_say_nothing_at_a_scale_that_is_too_small_or_of_a_kernel_that_is_longer_than_they_are()
    {
        using var survey = new PictureSurvey(Photograph.Of(Scenes.Hook(9), 100, 100).Blurred, RunContext.Alone);
        using var evidence = new CommonEvidence(survey);
        var scores = evidence.Of(new UniformBlur(Scenes.Hook(9)), RunContext.Alone);
        Assert.InRange(scores[0].Spectral, 0.05, 10);
        Assert.Equal(default, scores[^1]);
        Assert.Equal(default, evidence.Of(new UniformBlur(Scenes.Hook(141)), RunContext.Alone)[0]);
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
