using Deblur.Kernels;
using Deblur.Methods.Auto;

namespace Deblur.Methods;

/// <summary>What the picture has to say of a kernel that the user or a published method gave.</summary>
internal static class KnownBlur
{
    public static Finding Assess(Subject subject, Kernel kernel, Light light, Work work)
    {
        var pyramid = new Pyramid(subject, work);
        if (kernel.IsPoint || kernel.Size > pyramid.ShorterSide || subject.WhyUnmeasurable() is not null)
        {
            return new Finding(kernel, light == Light.Auto ? Light.Stored : light, Confidence: 0);
        }

        using var weights = kernel.ToPlane();
        light = light == Light.Auto ? LightTest.Decide(pyramid, weights, 1, work) : light;
        using var view = pyramid.CloseView(1, light, kernel.Size);
        using var judge = new Judge(view, work);
        using var finalist = new Finalist(weights.Clone(), judge);
        return new Finding(kernel, light, Confidence.In(finalist, view, work).Value);
    }
}
