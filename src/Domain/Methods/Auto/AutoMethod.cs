using Deblur.Kernels;

namespace Deblur.Methods.Auto;

/// <summary>Search, light, polish, shape, verdict. Each stage has a file of its own, and docs/auto.md says what each is worth.</summary>
internal sealed class AutoMethod(Stages stages = Stages.All) : IMethod
{
    private const int LargestKernel = 151;

    // The search's strict prior cuts faint tails, so the polish gets room to grow them back.
    private const double PolishRoom = 1.25;
    private const int PolishSide = 448, PolishSideInKernels = 7;

    private const double Searched = 0.7, Polished = 0.9;

    public MethodInfo Info { get; } = new(
        "auto", "Any photograph. It finds the blur's size, kind and light, and leaves a sharp picture alone.", LargestKernel, []);

    public Finding Find(Subject subject, DeblurOptions options, Work work)
    {
        var pyramid = new Pyramid(subject);
        var window = new KernelWindow(Math.Min((options.KernelSize ?? LargestKernel) | 1, OptionRules.LargestKernelFor(pyramid.ShorterSide)));
        using var found = new KernelSearch(pyramid, options.Light, window, stages).Run(work.Part(0, Searched));
        using var rough = window.At(found.Scale).Fit(found.Kernel, room: PolishRoom);

        var light = options.Light != Light.Auto ? options.Light
            : stages.HasFlag(Stages.Light) ? LightTest.Decide(pyramid, rough, found.Scale, work)
            : Light.Stored;

        var size = Math.Max(Math.Max(rough.Width, rough.Height), found.Proposal?.Extent() ?? 0);
        using var view = pyramid.View(found.Scale, light, Math.Max(PolishSide, PolishSideInKernels * size), size);
        using var judge = new Judge(view);
        var shapes = new ShapeFit(view, judge, work);
        var (polished, rivals) = work.Both(
            () => stages.HasFlag(Stages.Polish) ? Alternation.Improve(rough, view, Schedule.Polish, work.Part(Searched, Polished)) : rough.Clone(),
            () => stages.HasFlag(Stages.Shapes) ? shapes.Near(rough, found.Proposal) : []);
        using var ranked = shapes.Rank(polished, rivals);
        var (kernel, confidence) = Verdict.FirstTrusted(ranked, candidate => Confidence.In(candidate, view, judge, work));

        using var fullSize = window.Fit(kernel, 1 / found.Scale);
        if (KernelShapes.Classify(kernel) != KernelKind.Gaussian)
        {
            return Verdict.On(subject, fullSize.Finish(), light, confidence, options.Always);
        }

        // A Gaussian has no zeros to tell its size or its light by, so both err on the gentle side.
        using var shared = RadialSpectrum.Gaussian(RadialSpectrum.SharedSoftness(pyramid.Parts()));
        var gentler = KernelMoments.Of(shared).Spread < KernelMoments.Of(fullSize).Spread ? shared : fullSize;
        return Verdict.On(subject, gentler.Finish(), options.Light == Light.Auto ? Light.Stored : light, confidence, options.Always);
    }
}
