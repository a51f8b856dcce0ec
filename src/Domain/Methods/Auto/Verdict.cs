namespace Deblur.Methods.Auto;

internal static class Verdict
{
    public static Finding On(Kernel kernel, Light light, Merit merit) => merit.Total > 0.03
        ? new Finding(kernel, light, Math.Clamp(merit.Total, 0, 1))
        : new Finding(kernel, light, 0, Outcome.AlreadySharp) { Warnings = ["The picture is already sharp, so it is unchanged."] };
}
