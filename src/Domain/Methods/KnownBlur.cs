using Deblur.Decision;
using Deblur.Evidence;
using Deblur.Kernels;
using Deblur.Survey;

namespace Deblur.Methods;

/// <summary>What the picture has to say of a blur that the user or a published method gave.</summary>
internal static class KnownBlur
{
    public static Finding Assess(PictureSurvey survey, BlurField blur, Light light, RunContext run)
    {
        light = light == Light.Auto ? blur.Light : light;
        if (blur.WorkingShrink > 1)
        {
            using var copy = survey.Shrunk(blur.WorkingShrink, run.Part(0, 0));
            var finding = Assess(copy, blur.Shrunk(blur.WorkingShrink), light, run);
            return finding with { Blur = blur.In(finding.Blur.Light) };
        }

        var blurred = blur.Part is { } part ? survey.Within(part) : survey;
        var pyramid = new Pyramid(blurred, run);
        var size = Math.Max(blur.LargestKernel.Width, blur.LargestKernel.Height);
        if (blur.IsNone || size > pyramid.ShorterSide || blurred.WhyUnmeasurable() is not null)
        {
            return new Finding(blur.In(light == Light.Auto ? Light.Stored : light), Confidence: 0);
        }

        var estimate = Measure(pyramid, blur, light, run);
        var forecast = new Forecaster(survey).Of(estimate, run);
        return new Finding(estimate.Blur, forecast.Confidence) { Notices = forecast.IsProbablyWorse ? [OutcomeRule.ProbablyWorse] : [] };
    }

    public static Estimate Measure(Pyramid pyramid, BlurField blur, Light light, RunContext run) =>
        blur.ChangePerPixel > 0 ? Varying(pyramid, blur, light, run) : Even(pyramid, blur, light, run);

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
        using var mosaic = pyramid.Mosaic(1, light, size);
        using var scorer = new MosaicScorer(mosaic, run);
        return new Estimate(blur.In(light), Signs.Across(scorer, kernelAt));
    }
}
