namespace Deblur.Methods;

internal static class KnownBlur
{
    public static Finding Assess(Subject subject, Kernel kernel, Light light) =>
        new(kernel, light == Light.Auto ? Light.Stored : light, subject.Noise > 0 ? 1 : 0);
}
