namespace Deblur.Kernels;

/// <summary>The windows of kernels at one scale. Each fits its kernel closely, since spare weights would only gather noise.</summary>
/// <param name="Largest">The longest side that a window may have.</param>
internal readonly record struct KernelWindow(int Largest)
{
    private const int LeastSide = 7;
    private const int Margin = 6;

    // A thin kernel may yet curl sideways.
    private const double LeastAspect = 2.0 / 3;

    public KernelWindow At(double scale) => new(Math.Max(3, (int)Math.Ceiling(Largest * scale) | 1));

    /// <summary>
    /// A copy of the kernel, scaled by <paramref name="factor"/>, with <paramref name="room"/> times the space that it needs.
    /// </summary>
    public Plane Fit(Plane kernel, double factor = 1, double room = 1)
    {
        var box = kernel.Support();
        int width = Side(room * factor * box.Width, room * factor * box.Height);
        int height = Side(room * factor * box.Height, room * factor * box.Width);
        using var centred = kernel.Reframe(kernel.Width, kernel.Height);
        return factor == 1 ? kernel.Reframe(width, height) : centred.Rescale(factor, width, height);
    }

    private int Side(double along, double across) =>
        Math.Min(Largest, Math.Max(LeastSide, (int)(Math.Max(along, LeastAspect * across) + Margin) | 1));
}
