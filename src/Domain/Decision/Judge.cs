using Deblur.Networks;
using Deblur.Proposals;
using Deblur.Survey;

namespace Deblur.Decision;

/// <summary>Gives a forecast from an estimate's features. Training passes its own, to record them.</summary>
internal delegate Forecast ForecastModel(Estimate estimate, double[] features);

/// <summary>
/// Forecasts what each estimate of one picture's blur is worth, from a trial, its signs and the map. training/recipe/judge.py fits it. What
/// it gets wrong is mended there, or with a new feature, and never with a rule after it.
/// </summary>
/// <param name="survey">The picture.</param>
/// <param name="options">Their finish is the one that will run. The plain one forgives less, and has a confidence of its own.</param>
/// <param name="model">Left out, the trained one.</param>
internal sealed class Judge(PictureSurvey survey, DeblurOptions options, ForecastModel? model = null) : IDisposable
{
    private static readonly Lazy<Perceptron> Trained = new(() => ModelFile.Read("judge", reader => new Perceptron(reader)));

    private readonly Trials _trials = new(survey);
    private readonly Features _features = new(survey);

    // Whether a soft part is meant was settled before the search, so it is judged without what is sharp beside it. Where nothing is
    // sharp, the rest has another blur, which speaks against a defocus unless the user has asked for focus.
    private bool JudgesSoftPartAlone => survey.IsFocusAskedFor(options) || survey.Check.Verdict != BlurVerdict.Blurred;

    public Forecast Of(Estimate estimate, RunContext run)
    {
        using var ofSoftPart = estimate.Blur is { IsDefocus: true, Changed: { } soft } && JudgesSoftPartAlone
            && survey.Within(soft) is { IsTooSmall: false } inside ? new Features(inside) : null;
        var (close, overall) = _trials.Of(estimate.Blur, run);
        var features = (ofSoftPart ?? _features).Of(estimate, close, overall, run);
        if (model is not null)
        {
            return model(estimate, features);
        }

        var outputs = Trained.Value.Apply(features);
        return new Forecast(outputs[0], Logistic.Of(outputs[options.Finish == Finish.Plain ? 2 : 1]), Logistic.Of(outputs[3]));
    }

    public void Dispose() => _features.Dispose();
}
