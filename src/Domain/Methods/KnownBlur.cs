using Deblur.Decision;
using Deblur.Proposals;
using Deblur.Survey;

namespace Deblur.Methods;

/// <summary>What the picture has to say of a blur that the user or a published method gave.</summary>
internal static class KnownBlur
{
    public static Finding Assess(PictureSurvey survey, BlurField blur, DeblurOptions options, RunContext run)
    {
        var light = options.Light == Light.Auto ? blur.Light : options.Light;
        if (blur.WorkingShrink > 1)
        {
            var copy = survey.Shrunk(blur.WorkingShrink, run.Part(0, 0));
            var finding = Assess(copy, blur.Shrunk(blur.WorkingShrink), options with { Light = light }, run);
            return finding with { Blur = blur.In(finding.Blur.Light) };
        }

        if (Measure(survey, blur, light, run) is not { } estimate)
        {
            return new Finding(blur.In(light == Light.Auto ? Light.Stored : light), Confidence: 0);
        }

        using var judge = new Judge(survey, options);
        var forecast = judge.Of(estimate, run);
        return new Finding(estimate.Blur, forecast.Confidence) { Notices = forecast.IsProbablyWorse ? [Outcomes.ProbablyWorse] : [] };
    }

    /// <summary>Null where there is no blur, or nothing to measure it in. Of several layers, the largest is measured.</summary>
    public static Estimate? Measure(PictureSurvey survey, BlurField blur, Light light, RunContext run)
    {
        var blurred = blur.Layers[0].Part is { } part ? survey.Within(part) : survey;
        var pyramid = new Pyramid(blurred, run);
        var size = Math.Max(blur.LargestKernel.Width, blur.LargestKernel.Height);
        if (blur.IsNone || size > pyramid.ShorterSide || blurred.WhyUnmeasurable() is not null)
        {
            return null;
        }

        var estimate = Measuring.Of(pyramid, blur, light, run);
        return estimate with { Signs = estimate.Signs with { IsGiven = true } };
    }
}
