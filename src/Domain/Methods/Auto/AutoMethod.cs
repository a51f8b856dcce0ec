using Deblur.Kernels;

namespace Deblur.Methods.Auto;

/// <summary>Search, light, polish, shape, verdict: each stage has a file of its own.</summary>
internal sealed class AutoMethod : IMethod
{
    private const int LargestKernel = 151;
    private const double Room = 1.25;
    private const int PolishSide = 448;
    private const int PolishSideInKernels = 7;

    public MethodInfo Info { get; } = new(
        "auto", "Any photograph. It finds the blur's size, kind and light, and leaves a sharp picture alone.", LargestKernel, []);

    public Finding Find(Subject subject, DeblurOptions options, Work work)
    {
        var pyramid = new Pyramid(subject);
        var largest = Math.Min((options.KernelSize ?? LargestKernel) | 1, OptionRules.LargestKernelFor(pyramid.ShorterSide));
        var found = new KernelSearch(pyramid, options.Light, largest).Run(work.Part(0, 0.7));
        using var proposal = found.Proposal;
        using var rough = KernelSearch.Frame(found.Kernel, 1, Math.Max(3, (int)Math.Ceiling(largest * found.Scale) | 1), Room);
        var light = options.Light == Light.Auto ? LightTest.Decide(pyramid, rough, found.Scale, work) : options.Light;

        var size = Math.Max(Math.Max(rough.Width, rough.Height), proposal?.Extent() ?? 0);
        using var view = pyramid.View(found.Scale, light, Math.Max(PolishSide, PolishSideInKernels * size), size);
        using var polished = Alternation.Improve(rough, view, Schedule.Polish, work.Part(0.75, 0.95));
        using var judge = new Judge(view);
        var softness = RadialSpectrum.Softness(view);
        using var kernel = new ShapeFit(judge, work).Simplest(polished, proposal, softness);
        using var full = KernelSearch.Frame(kernel.Reframe(kernel.Width, kernel.Height), 1 / found.Scale, largest);

        // A Gaussian has no zeros to tell the light by, and stored values are the gentler mistake.
        light = options.Light == Light.Auto && KernelShapes.Classify(kernel) == KernelKind.Gaussian ? Light.Stored : light;
        return Verdict.On(subject, full.Finish(), light, Confidence.In(kernel, view, judge), options.Always);
    }
}
