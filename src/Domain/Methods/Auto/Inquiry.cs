using Deblur.Blurs;
using Deblur.Decision;
using Deblur.Kernels;
using Deblur.Search;
using Deblur.Survey;

namespace Deblur.Methods.Auto;

/// <summary>Enters explanations of one picture's blur in a contest, from the cheapest on, for as long as there is doubt.</summary>
internal sealed class Inquiry(PictureSurvey survey, DeblurOptions options, Stages stages, Contest contest, RunContext run)
{
    // The shares of the progress at which the passes end.
    private const double FirstEnd = 0.5, PartEnd = 0.55, StreakEnd = 0.6, OutlineEnd = 0.65, DeepEnd = 0.85;

    // A piece of a blur that is longer than this can already gain enough to be sure of.
    private const int LongKernel = 28;

    // In decibels: what linear light must promise beyond stored values, for which the test of the light has spoken.
    private const double LightLead = 1;

    private readonly Pyramid _pyramid = new(survey, run);

    private KernelWindow Window =>
        new(Math.Min((options.KernelSize ?? AutoMethod.LargestKernel) | 1, OptionRules.LargestKernelFor(_pyramid.ShorterSide)));

    private KernelPass Pass => new(_pyramid, Window, options.Light, stages);

    private bool MayVary => options.Blur != BlurModel.Uniform;

    private bool MustVary => options.Blur == BlurModel.Varying;

    private bool MayHaveTurned => stages.HasFlag(Stages.Camera) && MayVary && (MustVary || contest.MayHaveTurned);

    public void Hold()
    {
        using var first = Pass.Search(Schedule.Search, earlier: null, run.Part(0, FirstEnd));
        contest.EnterWhileInDoubt(Pass.Finalists(first, run.Part(0, FirstEnd)));
        if (survey.IsInterlaced || TryPart())
        {
            return;
        }

        // Streaks are sharp across, so they have their say before a picture counts as sharp.
        TryStreaks();
        if (contest.Forecast.IsSharp && !MustVary)
        {
            return;
        }

        var camera = Outline(first, run.Part(StreakEnd, OutlineEnd));
        if (camera is { IsDecisive: true })
        {
            Follow(camera, run.Part(OutlineEnd, DeepEnd));
            camera = null;
        }

        var before = contest.Leader;
        using var deep = TryDeepSearch(first);
        camera = contest.Leader == before ? camera : Outline(deep!, run.Part(DeepEnd, DeepEnd));
        TryLinearLight();
        if (camera?.IsPromisingAgainst(contest.Forecast) == true)
        {
            Follow(camera, run.Part(DeepEnd, 1));
        }
    }

    // Where the user has said which part matters, that is where the kernel was measured. A followed subject leaves most of the picture
    // streaked, so even a sure line may not be the whole story.
    private bool TryPart() =>
        stages.HasFlag(Stages.Part) && MayVary && survey == survey.Everywhere && options.Restore != RestoreScope.All
        && (MustVary || !contest.IsSettled || (contest.Leader.Blur.Kernel.Kind == KernelKind.Line && !contest.IsWhollyExplained))
        && PartPass.Run(survey, options.Light, Window.Largest, run.Part(FirstEnd, PartEnd)) is { } part
        && contest.Impose(part, forecast => forecast.IsTrusted);

    private void TryStreaks()
    {
        if (stages.HasFlag(Stages.Streaks) && !MustVary)
        {
            Array.ForEach(StreakPass.Run(survey, _pyramid, Window, options.Light, run.Part(PartEnd, StreakEnd)), contest.Enter);
        }
    }

    private SearchResult? TryDeepSearch(SearchResult first)
    {
        var leader = contest.Leader.Blur;
        if (!stages.HasFlag(Stages.DeepSearch) || (MustVary && leader.Kind == FieldKind.Camera)
            || (contest.IsSettled && leader.Kernel.Size <= LongKernel))
        {
            return null;
        }

        // A kernel that was refused may still come out well by another path, so only a trusted one ends this search early.
        var part = run.Part(OutlineEnd, DeepEnd);
        var deep = Pass.Search(Schedule.DeepSearch, contest.Forecast.IsTrusted ? first : null, part);
        contest.EnterWhileInDoubt(deep.Retraces ? [] : Pass.Finalists(deep, part));
        return deep;
    }

    // A phone's tone curve misleads the test of the light, and always towards stored values.
    private void TryLinearLight()
    {
        var blur = contest.Leader.Blur;
        if (stages.HasFlag(Stages.Light) && options.Light == Light.Auto && !contest.IsSettled
            && blur is { Light: Light.Stored, Kernel.Kind: not KernelKind.Gaussian })
        {
            var least = contest.Forecast.Gain + LightLead;
            contest.Impose(contest.Leader with { Blur = blur.In(Light.Linear) }, forecast => forecast.Gain > least);
        }
    }

    private CameraPass? Outline(SearchResult found, RunContext part) => MayHaveTurned
        ? new CameraPass(_pyramid, Lens.Of(survey.Picture.Width, survey.Picture.Height, options.FocalLength), options, found, contest, part)
        : null;

    private void Follow(CameraPass camera, RunContext part)
    {
        if (camera.RefutesOneKernel)
        {
            contest.DoubtOneKernel();
        }

        var path = camera.Finish(part);
        if (path is not null && MustVary)
        {
            contest.Impose(path, _ => true);
        }
        else if (path is not null)
        {
            contest.Enter(path);
        }
    }
}
