using Deblur.Kernels;

namespace Deblur.Methods;

/// <summary>The pyramid: in a small copy of the picture the blur is small too, and its kernel starts the next larger copy's.</summary>
/// <param name="Growth">The ratio of each level's side to the last one's.</param>
/// <param name="CoarsestSize">About what the kernel's side shrinks to.</param>
/// <param name="Start">The first kernel.</param>
internal sealed record CoarseToFine(double Growth, double CoarsestSize, Kernel Start)
{
    /// <summary>Improves <paramref name="kernel"/> in place, for one level's copy of the picture.</summary>
    public delegate void Refine(Plane blurred, Plane kernel, RunContext run);

    /// <summary>A start for methods that would never leave a point.</summary>
    public static Kernel TwoPixels { get; } = new([0, 1, 1], 3, 1);

    public Plane Estimate(Plane blurred, int kernelSize, Refine refine, RunContext run)
    {
        var coarsest = Math.Max(0, (int)Math.Round(Math.Log(kernelSize / CoarsestSize, Growth)));
        var kernel = Start.ToPlane();
        for (var level = coarsest; level >= 0; level--)
        {
            var scale = Math.Pow(Growth, -level);
            var size = Math.Max(3, (int)Math.Ceiling(kernelSize * scale) | 1);
            using (var previous = kernel)
            {
                using var grown = previous.Rescale(level == coarsest ? 1 : Growth, 2 * size + 1, 2 * size + 1);
                kernel = grown.Reframe(size, size);
            }

            int width = (int)Math.Round(blurred.Width * scale), height = (int)Math.Round(blurred.Height * scale);
            using var copy = level == 0 ? blurred.Clone() : blurred.Resize(width, height);
            refine(copy, kernel, run.Part(level == coarsest ? 0 : Math.Pow(scale / Growth, 2), scale * scale));
        }

        return kernel;
    }
}
