namespace Deblur.Blurs;

/// <summary>A blur in one part of a picture, whose rest is kept as it is.</summary>
internal sealed class LocalBlur(BlurField inside, Coverage part) : BlurField
{
    public override FieldKind Kind => Throughout.Kind == FieldKind.Layers ? FieldKind.Layers : FieldKind.Local;

    public override Kernel Kernel => Throughout.Kernel;

    internal override Region? Frame => part.Frame;

    internal override Coverage Part => part;

    internal override BlurField Throughout { get; } = inside.Throughout;

    internal override (int Width, int Height) LargestKernel => Throughout.LargestKernel;

    internal override int WorkingShrink => Throughout.WorkingShrink;

    internal override float ChangePerPixel => Throughout.ChangePerPixel;

    public override Kernel KernelAt(int x, int y) => part.At(x, y) >= 0.5f ? Throughout.KernelAt(x, y) : Kernel.Point;

    internal override BlurField Shrunk(int shrink) => new LocalBlur(Throughout.Shrunk(shrink), Part!.Shrunk(shrink));
}
