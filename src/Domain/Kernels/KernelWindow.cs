namespace Deblur.Kernels;

/// <summary>
/// Sizes the window in which a kernel is estimated at one scale. The window fits the kernel closely, since spare weights would only fit
/// noise.
/// </summary>
/// <param name="Largest">The longest side that a window may have, in pixels.</param>
internal readonly record struct KernelWindow(int Largest)
{
    // The shortest side of a window, in pixels, unless Largest is smaller.
    private const int LeastSide = 7;

    // Pixels added to the width and to the height of the kernel's bounding box, so that the estimate can grow.
    private const int Margin = 6;

    // Before the margin is added, the shorter side is raised to this fraction of the longer, since a thin path may yet turn out to curve
    // sideways.
    private const double LeastAspect = 2.0 / 3;

    public KernelWindow At(double scale) => new(Math.Max(3, (int)Math.Ceiling(Largest * scale) | 1));

    /// <summary>
    /// A copy of the kernel, resampled by <paramref name="factor"/>, in a window sized for <paramref name="room"/> times its bounding box.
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
