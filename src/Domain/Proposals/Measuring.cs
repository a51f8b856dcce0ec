using Deblur.Evidence;
using Deblur.Kernels;
using Deblur.Survey;

namespace Deblur.Proposals;

/// <summary>Makes an estimate of a finished blur: decides its light if that is open, and measures its signs.</summary>
internal static class Measuring
{
    public static Estimate Of(Pyramid pyramid, BlurField blur, Light light, RunContext run) =>
        blur.IsDefocus ? new Estimate(blur.In(Light.Linear), Signs.OfDepth(0))
        : blur.ChangePerPixel > 0 ? Varying(pyramid, blur, light, run)
        : Even(pyramid, blur, light, run);

    private static Estimate Even(Pyramid pyramid, BlurField blur, Light light, RunContext run)
    {
        using var weights = blur.Kernel.ToPlane();
        light = light == Light.Auto ? LightTest.Decide(pyramid, weights, 1, run) : light;
        using var view = pyramid.CloseView(1, light, blur.Kernel.Size);
        using var scorer = new KernelScorer(view, run);
        using var scored = new ScoredKernel(weights.Clone(), scorer);
        return new Estimate(blur.In(light), Signs.Of(scored));
    }

    private static Estimate Varying(Pyramid pyramid, BlurField blur, Light light, RunContext run)
    {
        var size = Math.Max(blur.LargestKernel.Width, blur.LargestKernel.Height);
        KernelSource kernelAt = place => blur.Throughout.KernelAt((int)place.X, (int)place.Y).ToPlane();
        light = light == Light.Auto ? LightTest.Decide(pyramid, kernelAt, 1, size, run) : light;
        using var views = pyramid.ViewGrid(1, light, size);
        using var scorer = new ViewGridScorer(views, run);
        return new Estimate(blur.In(light), Signs.Across(scorer, kernelAt));
    }
}
