using Deblur.Decision;
using Deblur.Search;
using Deblur.Survey;

namespace Deblur.Methods.Auto;

/// <summary>Makes an attempt, and a bolder one if that leaves doubt, and then gives its verdict.</summary>
internal sealed class AutoMethod(Stages stages = Stages.All) : IMethod
{
    private const int LargestKernel = 151;

    // Confidence that needs no second opinion, in a free kernel and in a simple shape.
    private const double Sure = 0.99, SureOfShape = 0.7;

    private const double FirstShare = 0.8;

    public MethodInfo Info { get; } = new(
        "auto", "Any photograph. It finds the blur's size, kind and light, and leaves a sharp picture alone.", LargestKernel, []);

    public Finding Find(PictureSurvey survey, DeblurOptions options, RunContext run)
    {
        var pyramid = new Pyramid(survey, run);
        var largest = Math.Min((options.KernelSize ?? LargestKernel) | 1, OptionRules.LargestKernelFor(pyramid.ShorterSide));
        var pass = new SearchPass(pyramid, new KernelWindow(largest), options.Light, stages);
        var (firstRun, secondRun) = (run.Part(0, FirstShare), run.Part(FirstShare, 1));
        using var found = pass.Search(Schedule.Search, options.Light, earlier: null, firstRun);
        var first = pass.Finish(found, firstRun);
        var finding = OutcomeRule.On(survey, first, options.Always);
        var sure = first.Confidence.Value > (first.Confidence.IsSimple ? SureOfShape : Sure) && finding.Advice == Outcome.Deblurred;
        if (sure || finding.Advice == Outcome.AlreadySharp || !stages.HasFlag(Stages.SecondOpinion))
        {
            return finding;
        }

        // A kernel that was refused may still come out well by another path, so only a trusted one ends the second search early.
        using var bold = pass.Search(Schedule.BoldSearch, first.Light, finding.Advice == Outcome.Deblurred ? found : null, secondRun);
        return bold.Retraces ? finding : OutcomeRule.On(survey, EstimateComparison.Reconcile(first, pass.Finish(bold, secondRun)), options.Always);
    }
}
