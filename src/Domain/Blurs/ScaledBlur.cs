using Deblur.Kernels;

namespace Deblur.Blurs;

/// <summary>A long blur that was found in a smaller copy of the picture, the working copy, and is removed there.</summary>
internal sealed class ScaledBlur : BlurField
{
    private readonly BlurField _inCopy;

    /// <param name="inCopy">The blur throughout the copy, in the copy's pixels.</param>
    /// <param name="shrink">The picture's pixels for each of the copy's, along a side.</param>
    /// <param name="frame">The picture, if the blur suits no other size.</param>
    public ScaledBlur(BlurField inCopy, int shrink, Region? frame)
    {
        (_inCopy, WorkingShrink, Frame) = (inCopy, shrink, frame);
        Kernel = Enlarged(inCopy.Kernel);
    }

    public override FieldKind Kind => _inCopy.Kind;

    public override Kernel Kernel { get; }

    internal override int WorkingShrink { get; }

    internal override Region? Frame { get; }

    internal override (int Width, int Height) LargestKernel =>
        (WorkingShrink * _inCopy.LargestKernel.Width, WorkingShrink * _inCopy.LargestKernel.Height);

    internal override float ChangePerPixel => _inCopy.ChangePerPixel;

    internal override bool IsDefocus => _inCopy.IsDefocus;

    /// <summary>The blur of a picture with this frame, from that of its working copy.</summary>
    public static BlurField Of(BlurField inCopy, int shrink, Region frame) => LayeredBlur.Of([.. inCopy.Layers.Select(layer =>
    {
        var throughout = new ScaledBlur(layer.Throughout, shrink, layer.Throughout.Frame is null ? null : frame).In(layer.Light);
        return layer.Part is { } part ? throughout.Within(new Coverage(frame, part.Shares.ToArray(), part.Columns)) : throughout;
    })]);

    public override Kernel KernelAt(int x, int y) =>
        Kind == FieldKind.Uniform ? Kernel : Enlarged(_inCopy.KernelAt(x / WorkingShrink, y / WorkingShrink));

    internal override BlurField Shrunk(int shrink) =>
        shrink == WorkingShrink ? _inCopy : throw new ArgumentException("It exists only at its own scale.", nameof(shrink));

    // Only for reports, so no harm comes of losing what lies beyond a kernel's largest size.
    private Kernel Enlarged(Kernel kernel)
    {
        using var weights = kernel.ScaledBy(WorkingShrink);
        return weights.Finish();
    }
}
