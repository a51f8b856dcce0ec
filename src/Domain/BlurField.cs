using Deblur.Blurs;

namespace Deblur;

/// <summary>How a blur differs across a picture.</summary>
public enum FieldKind
{
    /// <summary>It does not: one kernel blurs everything.</summary>
    Uniform,

    /// <summary>As a turning camera makes it.</summary>
    Camera,

    /// <summary>One part is blurred, and the rest is not.</summary>
    Local,

    /// <summary>Each part has a blur of its own: several things moved, or the defocus or the motion changes with depth.</summary>
    Layers,
}

/// <summary>The blur at every place of a picture. Immutable.</summary>
public abstract class BlurField
{
    private protected BlurField()
    {
    }

    /// <summary>How it differs from place to place.</summary>
    public abstract FieldKind Kind { get; }

    /// <summary>The kernel at the centre of the picture, or that of its largest blurred part.</summary>
    public abstract Kernel Kernel { get; }

    /// <summary>The picture that it belongs to; null if it suits any.</summary>
    internal abstract Region? Frame { get; }

    /// <summary>The light in which it was removed, so that a saved field reproduces its result; auto if that is not known.</summary>
    internal Light Light { get; private set; }

    /// <summary>The part that it is confined to, if any.</summary>
    internal virtual Coverage? Part => null;

    /// <summary>Where removing it changes the picture; null if that is everywhere.</summary>
    internal virtual Coverage? Changed => Part;

    /// <summary>The blurs that it is made of, each in its light. Most are their own only layer.</summary>
    internal virtual IReadOnlyList<BlurField> Layers => [this];

    /// <summary>Whether it is a <see cref="DefocusBlur"/>, perhaps scaled or confined.</summary>
    internal virtual bool IsDefocus => Throughout != this && Throughout.IsDefocus;

    /// <summary>The same blur, or its largest layer, not confined to a part.</summary>
    internal virtual BlurField Throughout => this;

    /// <summary>The factor by which a picture is shrunk before this blur is removed from it.</summary>
    internal virtual int WorkingShrink => 1;

    /// <summary>Whether <see cref="Kernel"/> says all that there is to say of it, so that no field need be saved.</summary>
    internal bool IsOneKernel => Kind == FieldKind.Uniform && WorkingShrink == 1;

    /// <summary>A window that holds the kernel of any place.</summary>
    internal virtual (int Width, int Height) LargestKernel => (Kernel.Width, Kernel.Height);

    /// <summary>About how many pixels the ends of the kernel move from one pixel of the picture to the next.</summary>
    internal virtual float ChangePerPixel => 0;

    /// <summary>Whether it leaves a picture as it is.</summary>
    internal bool IsNone => Layers.All(layer => layer.Kernel.IsPoint && layer.ChangePerPixel == 0);

    /// <summary>Whether it is a line, a disc or a Gaussian, which can be known exactly. A shake never is.</summary>
    internal bool IsSimple => ChangePerPixel == 0 && Kernel.Kind != KernelKind.Shake;

    /// <summary>What a point of light in column <paramref name="x"/> of row <paramref name="y"/> looks like.</summary>
    public abstract Kernel KernelAt(int x, int y);

    /// <summary>Whether it is surely the same as another. Two searches often end at the very same shape.</summary>
    internal bool IsSameAs(BlurField other)
    {
        return Light == other.Light && Layers.Count == other.Layers.Count && Layers.Zip(other.Layers, AreSame).All(same => same);

        static bool AreSame(BlurField a, BlurField b) => a.Part == b.Part && (a.IsOneKernel && b.IsOneKernel
            ? a.Kernel.Width == b.Kernel.Width && a.Kernel.Weights.SequenceEqual(b.Kernel.Weights)
            : a.Kernel == b.Kernel);
    }

    internal BlurField In(Light light)
    {
        var copy = (BlurField)MemberwiseClone();
        copy.Light = light;
        return copy;
    }

    /// <summary>The blur in a picture that is smaller by this factor, with its light still to be set.</summary>
    internal abstract BlurField Shrunk(int shrink);

    /// <summary>The same blur, only where it and a part both are.</summary>
    internal BlurField Within(Coverage part)
    {
        // Each layer keeps a copy of the part, and together they may have no more cells than one.
        var (layers, limit) = (Layers, part.WithAtMost(Coverage.MostCells / Layers.Count));
        return LayeredBlur.Of(
            [.. layers.Select(layer => new LocalBlur(layer, layer.Part is { } own ? Coverage.Shared(own, limit) : limit).In(Light))]);
    }

    internal void CheckFits(int width, int height)
    {
        if (Frame is { } frame && (frame.Width, frame.Height) != (width, height))
        {
            throw new DeblurException(
                "field_size_mismatch",
                $"The field is of a picture of {frame.Width} x {frame.Height}, and this picture is {width} x {height}. "
                + "A blur that varies fits only the size that it was found at.");
        }

        if (WorkingShrink > 1 && (LargestKernel.Width > width || LargestKernel.Height > height))
        {
            throw new DeblurException(
                "kernel_too_large",
                $"The field's blur spans {LargestKernel.Width} x {LargestKernel.Height}, and the picture only {width} x {height}.");
        }
    }
}
