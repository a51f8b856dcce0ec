using Deblur.Decision;
using Deblur.Search;
using Deblur.Survey;

namespace Deblur.Methods.Auto;

/// <summary>The default method. docs/auto.md describes it.</summary>
internal sealed class AutoMethod(Stages stages = Stages.All, ForecastModel? model = null) : IMethod
{
    public const int LargestKernel = 151;

    public MethodInfo Info { get; } = new(
        "auto", "Any photograph. It finds the blur's size, kind and light, and leaves a sharp picture alone.", LargestKernel, []);

    public Finding Find(PictureSurvey survey, DeblurOptions options, RunContext run)
    {
        var contest = new Contest(new Forecaster(survey, model), run.Part(0, 0));
        new Inquiry(survey, options, stages, contest, run).Hold();
        return OutcomeRule.On(survey, contest.Leader, contest.Forecast, options.Always);
    }
}
