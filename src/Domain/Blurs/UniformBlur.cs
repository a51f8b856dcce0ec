using Deblur.Kernels;

namespace Deblur.Blurs;

/// <summary>One kernel for the whole picture.</summary>
internal sealed class UniformBlur(Kernel kernel) : BlurField
{
    public override FieldKind Kind => FieldKind.Uniform;

    public override Kernel Kernel => kernel;

    internal override Region? Frame => null;

    public override Kernel KernelAt(int x, int y) => kernel;

    internal override BlurField Shrunk(int shrink)
    {
        using var shrunk = kernel.ScaledBy(1.0 / shrink);
        return new UniformBlur(shrunk.Finish());
    }
}
