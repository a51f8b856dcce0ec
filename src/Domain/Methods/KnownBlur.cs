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
        survey = blur.Part is { } part ? survey.Within(part) : survey;
        var pyramid = new Pyramid(survey, run);
        var size = Math.Max(blur.LargestKernel.Width, blur.LargestKernel.Height);
        if (blur.IsNone || size > pyramid.ShorterSide || survey.WhyUnmeasurable() is not null)
        {
            return new Finding(blur.In(light == Light.Auto ? Light.Stored : light), Confidence: 0);
        }

        return blur.ChangePerPixel > 0 ? Varying(pyramid, blur, size, light, run) : Even(pyramid, blur, light, run);
    }

    private static Finding Even(Pyramid pyramid, BlurField blur, Light light, RunContext run)
    {
        using var weights = blur.Kernel.ToPlane();
        light = light == Light.Auto ? LightTest.Decide(pyramid, weights, 1, run) : light;
        using var view = pyramid.CloseView(1, light, blur.Kernel.Size);
        using var scorer = new KernelScorer(view, run);
        using var scored = new ScoredKernel(weights.Clone(), scorer);
        var confidence = Confidence.In(scored, view, run).Value;
        if (blur.Part is not null && scored.Kind == KernelKind.Line)
        {
            var (dx, dy) = KernelShapes.LineWith(KernelMoments.Of(weights));
            confidence = Math.Max(confidence, Confidence.InPart(LineEvidence.Distinctness(dx, dy, view, scorer.Spectral)).Value);
        }

        return new Finding(blur.In(light), confidence);
    }

    private static Finding Varying(Pyramid pyramid, BlurField blur, int size, Light light, RunContext run)
    {
        KernelSource kernelAt = place => blur.Throughout.KernelAt((int)place.X, (int)place.Y).ToPlane();
        light = light == Light.Auto ? LightTest.Decide(pyramid, kernelAt, 1, size, run) : light;
        using var mosaic = pyramid.Mosaic(1, light, size);
        using var scorer = new MosaicScorer(mosaic, run);
        return new Finding(blur.In(light), Confidence.Across(scorer, kernelAt).Value);
    }
}
