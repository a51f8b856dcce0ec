using Deblur.Blurs;
using Deblur.Decision;
using Deblur.Proposals;
using Deblur.Search;
using Deblur.Survey;

namespace Deblur.Methods.Auto;

/// <summary>
/// The default method. It looks, chooses a scale, and has proposals judged until one is final. docs/auto.md describes it.
/// </summary>
internal sealed class AutoMethod(Stages stages = Stages.All, ForecastModel? model = null) : IMethod
{
    // From the cheapest and likeliest on.
    private static readonly Attempt[] Attempts =
    [
        new(new StreakProposer(), 0.05),
        new(new KernelProposer(isDeep: false), 0.4),
        new(new DiscProposer(), 0.42),
        new(new DefocusProposer(), 0.45),
        new(new MovingThingsProposer(), 0.5, IsLongShot: true),
        new(new CameraProposer(isDeep: false), 0.7),
        new(new KernelProposer(isDeep: true), 0.88),
        new(new OtherLightProposer(), 0.9),
        new(new CameraProposer(isDeep: true), 1, IsLongShot: true),
    ];

    public MethodInfo Info { get; } = new(
        "auto", "Any photograph. It finds the blur's size, kind and light, and leaves a sharp picture alone.", Workbench.LargestKernel, []);

    public Finding Find(PictureSurvey survey, DeblurOptions options, RunContext run)
    {
        if ((survey.IsInterlaced && !options.Always) || Intent.IsSharp(survey, options, run.Part(0, 0)))
        {
            return Outcomes.Unsearched(survey, options.Light);
        }

        var shrink = WorkingScale.ShrinkFor(survey);
        var (best, keepsDefocus) = InCopy(survey, shrink, options, run);
        if (best?.Forecast.IsTrusted != true && !keepsDefocus && WorkingScale.CoarserThan(shrink, survey) is { } coarser
            && InCopy(survey, coarser, options, run.Part(1, 1)).Best is { Forecast.IsTrusted: true } second)
        {
            best = second;
        }

        if (best is not var (blur, forecast) || (!forecast.IsTrusted && !options.Always && keepsDefocus))
        {
            return keepsDefocus ? Outcomes.SoftAsMeant(options.Light) : Outcomes.Unsearched(survey, options.Light);
        }

        var isTooCoarse = forecast.IsTrusted && WorkingScale.IsTooCoarseFor(blur, survey);
        if (isTooCoarse && AtFullSize(survey, blur, options, run.Part(1, 1)) is (var finer, { IsTrusted: true } own))
        {
            (blur, forecast) = (finer, own);
        }

        // A thing's outline may have served to measure a blur that the user wants removed everywhere.
        return Outcomes.On(survey, options.Restore == RestoreScope.All ? blur.Throughout.In(blur.Light) : blur, forecast, options.Always);
    }

    // Searches a working copy, and gives its best blur in the picture's own pixels.
    private (Judged? Best, bool KeepsDefocus) InCopy(PictureSurvey survey, int shrink, DeblurOptions options, RunContext run)
    {
        using var bench = BenchFor(survey, shrink, options, run);
        var intent = new Intent(bench, options);
        var best = intent.KeepsAll() ? null : Search(bench, intent, run);
        best = best is null || shrink == 1 ? best : best with { Blur = ScaledBlur.Of(best.Blur, shrink, survey.Picture.Bounds) };
        return (best, best?.Forecast.IsTrusted != true && intent.KeepsDefocus);
    }

    // A proposer is passed over if nothing that it could find is wanted, or if it is unlikely to beat the best so far.
    private Judged? Search(Workbench bench, Intent intent, RunContext run)
    {
        using var judge = new Judge(bench.Survey, bench.Options, model);
        Judged? best = null;
        foreach (var (index, (proposer, end, isLongShot)) in Attempts.Index())
        {
            var stage = proposer.Stage;
            var isNeedless = best is not null && intent.IsContentWith(best.Forecast, isLongShot);
            if (stages.HasFlag(stage) && !isNeedless && intent.Wants(stage))
            {
                var proposals = proposer.Propose(bench, run.Part(index == 0 ? 0 : Attempts[index - 1].End, end));
                best = Best(judge, best, proposals.Where(estimate => intent.Allows(estimate.Blur)), run);
            }
        }

        return best;
    }

    private static Judged? Best(Judge judge, Judged? best, IEnumerable<Estimate> proposals, RunContext run)
    {
        foreach (var estimate in proposals)
        {
            var forecast = judge.Of(estimate, run.Part(0, 0));
            best = best is null || forecast.Beats(best.Forecast) ? new Judged(estimate.Blur, forecast) : best;
            if (best.Forecast.IsFinal)
            {
                break;
            }
        }

        return best;
    }

    // Polishes the enlarged kernel in the picture itself.
    private Judged? AtFullSize(PictureSurvey survey, BlurField blur, DeblurOptions options, RunContext run)
    {
        using var bench = BenchFor(survey, 1, options, run);
        using var judge = new Judge(bench.Survey, bench.Options, model);
        return Best(judge, null, KernelProposer.From(SearchResult.Of(blur.Kernel), bench.Window, bench, run), run);
    }

    private Workbench BenchFor(PictureSurvey survey, int shrink, DeblurOptions options, RunContext run) => new(
        survey.Shrunk(shrink, run.Part(0, 0)),
        options with { KernelSize = options.KernelSize is { } size ? Math.Max(OptionRules.MinKernelSize, size / shrink) : null },
        stages,
        run.Part(0, 0));

    /// <param name="Proposer">What searches.</param>
    /// <param name="End">The share of the progress at which it ends.</param>
    /// <param name="IsLongShot">Whether it is slow, and almost never beats a blur that is trusted.</param>
    private sealed record Attempt(IProposer Proposer, double End, bool IsLongShot = false);

    private sealed record Judged(BlurField Blur, Forecast Forecast);
}
