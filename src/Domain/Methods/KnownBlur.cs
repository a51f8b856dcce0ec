using Deblur.Decision;
using Deblur.Evidence;
using Deblur.Kernels;
using Deblur.Survey;

namespace Deblur.Methods;

/// <summary>What the picture has to say of a kernel that the user or a published method gave.</summary>
internal static class KnownBlur
{
    public static Finding Assess(PictureSurvey survey, Kernel kernel, Light light, RunContext run)
    {
        var pyramid = new Pyramid(survey, run);
        if (kernel.IsPoint || kernel.Size > pyramid.ShorterSide || survey.WhyUnmeasurable() is not null)
        {
            return new Finding(kernel, light == Light.Auto ? Light.Stored : light, Confidence: 0);
        }

        using var weights = kernel.ToPlane();
        light = light == Light.Auto ? LightTest.Decide(pyramid, weights, 1, run) : light;
        using var view = pyramid.CloseView(1, light, kernel.Size);
        using var scorer = new KernelScorer(view, run);
        using var scored = new ScoredKernel(weights.Clone(), scorer);
        return new Finding(kernel, light, Confidence.In(scored, view, run).Value);
    }
}
