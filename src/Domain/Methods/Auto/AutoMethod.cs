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
        using var rough = KernelSearch.Frame(found.Kernel, 1, largest, Room);
        var light = options.Light == Light.Auto ? LightTest.Decide(pyramid, rough) : options.Light;

        var size = Math.Max(rough.Width, rough.Height);
        using var view = pyramid.View(1, light, Math.Max(PolishSide, PolishSideInKernels * size), size);
        using var polished = Alternation.Improve(rough, view, Schedule.Polish, work.Part(0.75, 0.95));
        using var judge = new Judge(view);
        var softness = RadialSpectrum.Softness(view);
        using var kernel = new ShapeFit(judge.Spectral, work).Simplest(polished, softness);
        return Verdict.On(kernel.Finish(), light, judge.Score(kernel));
    }
}
