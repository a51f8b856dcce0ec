using Deblur.Kernels;

namespace Deblur.Methods.Auto;

/// <summary>Makes an attempt, and a bolder one if that leaves doubt, and then gives its verdict.</summary>
internal sealed class AutoMethod(Stages stages = Stages.All) : IMethod
{
    private const int LargestKernel = 151;

    // Confidence that needs no second opinion, in a free kernel and in a simple shape.
    private const double Sure = 0.99, SureOfShape = 0.7;

    // Two kernels are compared after a blur of this share of their spread, and disagree if they are then less similar than this.
    private const double Leeway = 0.2, Agreement = 0.9;
    private const double Credible = 0.15;

    private const double FirstShare = 0.8;

    public MethodInfo Info { get; } = new(
        "auto", "Any photograph. It finds the blur's size, kind and light, and leaves a sharp picture alone.", LargestKernel, []);

    public Finding Find(Subject subject, DeblurOptions options, Work work)
    {
        var pyramid = new Pyramid(subject, work);
        var largest = Math.Min((options.KernelSize ?? LargestKernel) | 1, OptionRules.LargestKernelFor(pyramid.ShorterSide));
        var attempt = new Attempt(pyramid, new KernelWindow(largest), options.Light, stages);
        var first = attempt.Run(Schedule.Search, options.Light, work.Part(0, FirstShare));
        var finding = Verdict.On(subject, first, options.Always);
        var sure = first.Confidence.Value > (first.Confidence.IsSimple ? SureOfShape : Sure) && finding.Advice == Outcome.Deblurred;
        if (sure || finding.Advice == Outcome.AlreadySharp || !stages.HasFlag(Stages.SecondOpinion))
        {
            return finding;
        }

        var second = attempt.Run(Schedule.BoldSearch, first.Light, work.Part(FirstShare, 1));
        var better = second.Confidence.Value > first.Confidence.Value ? second : first;
        var disputed = Math.Min(first.Confidence.Value, second.Confidence.Value) > Credible && Likeness(first.Kernel, second.Kernel) < Agreement;
        return Verdict.On(subject, disputed ? better with { Confidence = better.Confidence with { IsDoubted = true } } : better, options.Always);
    }

    private static double Likeness(Kernel a, Kernel b)
    {
        using Plane first = a.ToPlane(), second = b.ToPlane();
        var sigma = (float)(Leeway * (1 + Math.Max(KernelMoments.Of(first).Spread, KernelMoments.Of(second).Spread)));
        using Plane softFirst = first.Soften(sigma), softSecond = second.Soften(sigma);
        return KernelSimilarity.Of(softFirst, softSecond);
    }
}
