using Deblur.Kernels;

namespace Deblur.Blurs;

/// <summary>Defocus that varies with depth: a disc with its own radius at each place. A radius of 0 means that the place is kept.</summary>
internal sealed class DefocusBlur : BlurField
{
    /// <summary>Radii are counted in steps. Step 0 is no blur, and each further one is a disc larger than the last.</summary>
    public const int LastStep = 12;

    // In pixels: the radius of step 1. Each further one is larger by the ratio.
    private const double FirstRadius = 1.2, RadiusRatio = 1.22;

    // In pixels: holds the largest disc, and the ripples that its inverse has around it.
    private const int Window = 33;

    /// <param name="steps">At each place, its step as a share of <see cref="LastStep"/>.</param>
    public DefocusBlur(Coverage steps)
    {
        Steps = steps;
        var blurred = steps.Shares.ToArray().Where(share => share > 0).Order().ToArray();
        Kernel = DiscOf(blurred.Length == 0 ? 0 : Math.Max(1, LastStep * blurred[blurred.Length / 2] / (float)byte.MaxValue));
    }

    public Coverage Steps { get; }

    public override FieldKind Kind => FieldKind.Layers;

    /// <summary>The disc of the median radius.</summary>
    public override Kernel Kernel { get; }

    internal override Region? Frame => Steps.Frame;

    internal override (int Width, int Height) LargestKernel => (Window, Window);

    internal override bool IsDefocus => true;

    internal override Coverage Changed =>
        new(Steps.Frame, Array.ConvertAll(Steps.Shares.ToArray(), step => step > 0 ? byte.MaxValue : byte.MinValue), Steps.Columns);

    /// <summary>In pixels.</summary>
    public static double RadiusOf(double step) => step < 1 ? step * FirstRadius : FirstRadius * Math.Pow(RadiusRatio, step - 1);

    public override Kernel KernelAt(int x, int y) => DiscOf(LastStep * Steps.At(x, y));

    internal override BlurField Shrunk(int shrink) => throw new NotSupportedException("It exists only at the scale where it was read.");

    private static Kernel DiscOf(double step)
    {
        using var disc = KernelShapes.Disc(RadiusOf(step));
        return step < 0.5 ? Kernel.Point : disc.Finish();
    }
}
