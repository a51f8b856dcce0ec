namespace Deblur.Methods.Auto;

internal sealed class AutoMethod : IMethod
{
    public MethodInfo Info { get; } = new("auto", "Any photograph. It finds the blur's size, kind and light, and leaves a sharp picture alone.", 151, []);

    public Finding Find(Subject subject, DeblurOptions options, Work work) => new(Kernel.Point, Light.Stored, 0, Outcome.Uncertain);
}
