namespace Deblur.Blurs;

/// <summary>Several blurs, each confined to its own part of a picture. They share one light and one working scale.</summary>
internal sealed class LayeredBlur : BlurField
{
    private readonly BlurField[] _layers;

    private LayeredBlur(IEnumerable<BlurField> layers) => _layers = [.. layers.OrderByDescending(layer => layer.Part!.Share)];

    public override FieldKind Kind => FieldKind.Layers;

    /// <summary>That of the largest part.</summary>
    public override Kernel Kernel => _layers[0].Kernel;

    internal override Region? Frame => _layers[0].Frame;

    internal override IReadOnlyList<BlurField> Layers => Array.ConvertAll(_layers, layer => layer.In(Light));

    internal override BlurField Throughout => _layers[0].Throughout;

    internal override int WorkingShrink => _layers[0].WorkingShrink;

    internal override (int Width, int Height) LargestKernel =>
        (_layers.Max(layer => layer.LargestKernel.Width), _layers.Max(layer => layer.LargestKernel.Height));

    /// <summary>One layer is a blur by itself. Of several, each must have a part.</summary>
    public static BlurField Of(IReadOnlyList<BlurField> layers) =>
        layers is [var only] ? only : new LayeredBlur(layers).In(layers[0].Light);

    public override Kernel KernelAt(int x, int y) => _layers.MaxBy(layer => layer.Part!.At(x, y))!.KernelAt(x, y);

    internal override BlurField Shrunk(int shrink) => new LayeredBlur(_layers.Select(layer => layer.Shrunk(shrink)));
}
