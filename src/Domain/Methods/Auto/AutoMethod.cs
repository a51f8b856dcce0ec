using Deblur.Blurs;
using Deblur.Decision;
using Deblur.Search;
using Deblur.Survey;

namespace Deblur.Methods.Auto;

/// <summary>The default method: it looks at the map, chooses a scale, and searches there. docs/auto.md describes it.</summary>
internal sealed class AutoMethod(Stages stages = Stages.All, ForecastModel? model = null) : IMethod
{
    /// <summary>In pixels of the copy that is searched.</summary>
    public const int LargestKernel = 151;

    // A kernel that fills this share of the room that the map allowed may be a piece of something longer, so the bound is lifted.
    private const double FullWindowShare = 0.8;

    public MethodInfo Info { get; } = new(
        "auto", "Any photograph. It finds the blur's size, kind and light, and leaves a sharp picture alone.", LargestKernel, []);

    public Finding Find(PictureSurvey survey, DeblurOptions options, RunContext run)
    {
        if (!IsSteered(survey, options) && !survey.IsInterlaced && FirstLook.FindsNothingToRemove(survey, run.Part(0, 0)))
        {
            return OutcomeRule.OnSight(survey.Check, options.Light);
        }

        var finding = SearchShrunk(survey, WorkingScale.ShrinkFor(survey), options, run);
        return finding.Advice == Outcome.Deblurred && WorkingScale.IsTooCoarseFor(finding.Blur, survey)
            && SearchShrunk(survey, 1, options, run) is { Advice: Outcome.Deblurred } finer
            ? finer
            : finding;
    }

    private Finding SearchShrunk(PictureSurvey survey, int shrink, DeblurOptions options, RunContext run)
    {
        using var copy = shrink > 1 ? survey.Shrunk(shrink, run.Part(0, 0)) : null;
        var bound = options.KernelSize ?? FirstLook.LongestKernel(survey);
        var longest = Math.Clamp(bound / shrink, OptionRules.MinKernelSize, LargestKernel);
        var finding = Search(copy ?? survey, options with { KernelSize = longest }, run);
        if (options.KernelSize is null && longest < LargestKernel && finding.Advice == Outcome.Deblurred
            && finding.Blur.Kernel.Size > FullWindowShare * longest)
        {
            finding = Search(copy ?? survey, options, run);
        }

        return shrink == 1 ? finding : finding with { Blur = ScaledBlur.Of(finding.Blur, shrink, survey.Picture.Bounds) };
    }

    // With any of these the user says that there is a blur.
    private static bool IsSteered(PictureSurvey survey, DeblurOptions options) =>
        options.Always || options.KernelSize is not null || options.Blur == BlurModel.Varying || survey != survey.Everywhere;

    private Finding Search(PictureSurvey survey, DeblurOptions options, RunContext run)
    {
        var contest = new Contest(new Forecaster(survey, model), run.Part(0, 0));
        new Inquiry(survey, options, stages, contest, run).Hold();
        return OutcomeRule.On(survey, contest.Leader, contest.Forecast, options.Always);
    }
}
