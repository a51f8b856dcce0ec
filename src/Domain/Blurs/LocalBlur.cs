namespace Deblur.Blurs;

/// <summary>A blur in one part of a picture, whose rest is kept as it is.</summary>
internal sealed class LocalBlur(Kernel kernel, Coverage part) : BlurField
{
    public Coverage Part => part;

    public override FieldKind Kind => FieldKind.Local;

    public override Kernel Kernel => kernel;

    internal override Region? Frame => part.Frame;

    public override Kernel KernelAt(int x, int y) => part.At(x, y) >= 0.5f ? kernel : Kernel.Point;
}
