using Deblur.Blurs;
using Deblur.Decision;
using Deblur.Kernels;
using Deblur.Search;
using Deblur.Survey;

namespace Deblur.Methods.Auto;

/// <summary>Looks for one kernel, and where that leaves doubt for a moving part, a better kernel, streaks, or a turning camera.</summary>
internal sealed class AutoMethod(Stages stages = Stages.All) : IMethod
{
    private const int LargestKernel = 151;

    // The shares of the progress at which the passes end.
    private const double FirstEnd = 0.6, PartEnd = 0.65, BoldEnd = 0.75, StreakEnd = 0.8;

    public MethodInfo Info { get; } = new(
        "auto", "Any photograph. It finds the blur's size, kind and light, and leaves a sharp picture alone.", LargestKernel, []);

    public Finding Find(PictureSurvey survey, DeblurOptions options, RunContext run) =>
        OutcomeRule.On(survey, Choose(survey, options, run), options.Always);

    // A kernel that was refused may still come out well by another path, so only a trusted one ends the second search early.
    private static Estimate SecondOpinion(KernelPass pass, Estimate first, SearchResult? trusted, RunContext run)
    {
        using var bold = pass.Search(Schedule.BoldSearch, first.Blur.Light, trusted, run);
        return bold.Retraces ? first : EstimateComparison.Reconcile(first, pass.Finish(bold, run));
    }

    private Estimate Choose(PictureSurvey survey, DeblurOptions options, RunContext run)
    {
        var pyramid = new Pyramid(survey, run);
        var window = new KernelWindow(Math.Min((options.KernelSize ?? LargestKernel) | 1, OptionRules.LargestKernelFor(pyramid.ShorterSide)));
        var pass = new KernelPass(pyramid, window, options.Light, stages);
        using var found = pass.Search(Schedule.Search, options.Light, earlier: null, run.Part(0, FirstEnd));
        var kernel = pass.Finish(found, run.Part(0, FirstEnd));
        if (survey.IsInterlaced)
        {
            return kernel;
        }

        // Where the user has said which part matters, that is where the kernel was measured.
        var (mayVary, mustVary) = (options.Blur != BlurModel.Uniform, options.Blur == BlurModel.Varying);
        var seeksPart = mayVary && survey == survey.Everywhere && options.Restore != RestoreScope.All && stages.HasFlag(Stages.Part);
        if (seeksPart && (mustVary || ModelChoice.LeavesRoomForPart(kernel))
            && PartPass.Run(survey, options.Light, window.Largest, run.Part(FirstEnd, PartEnd)) is { } part && ModelChoice.PrefersPart(part))
        {
            return part;
        }

        var advice = OutcomeRule.Advise(survey, kernel).Advice;
        var isAdvised = advice == Outcome.Deblurred;
        if (isAdvised && kernel.Confidence.IsSure && !mustVary)
        {
            return kernel;
        }

        if (stages.HasFlag(Stages.SecondOpinion) && advice != Outcome.AlreadySharp && !(isAdvised && kernel.Confidence.IsFirm))
        {
            kernel = SecondOpinion(pass, kernel, isAdvised ? found : null, run.Part(PartEnd, BoldEnd));
        }

        if (stages.HasFlag(Stages.Streaks) && !mustVary
            && StreakPass.Run(survey, window, options.Light, kernel.Blur.Kernel, run.Part(BoldEnd, StreakEnd)) is { } streak
            && ModelChoice.PrefersStreak(streak, kernel))
        {
            return streak;
        }

        var lens = Lens.Of(survey.Picture.Width, survey.Picture.Height, options.FocalLength);
        return mayVary && stages.HasFlag(Stages.Camera)
            ? new CameraPass(pyramid, lens, options.Light, mustVary).Run(found, kernel, run.Part(StreakEnd, 1)) ?? kernel
            : kernel;
    }
}
