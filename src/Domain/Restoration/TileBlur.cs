using Deblur.Kernels;

namespace Deblur.Restoration;

/// <summary>What all the tiles of a picture share: the blur at their size, its light, and the noise in stored values.</summary>
internal sealed class TileBlur : IDisposable
{
    public TileBlur(Fft fft, Kernel kernel, Light light, float noise)
    {
        (Fft, Light, Noise, ImpossibleEdges) = (fft, light, noise, new ImpossibleEdges(kernel, light, noise));
        (KernelSize, IsSimple) = (kernel.Size, kernel.Kind != KernelKind.Shake);
        using var weights = kernel.ToPlane();
        Transfer = fft.Transfer(weights);
        Laplacian = fft.Laplacian();
    }

    public Fft Fft { get; }

    public ImpossibleEdges ImpossibleEdges { get; }

    public int KernelSize { get; }

    /// <summary>A line, a disc or a Gaussian can be known exactly. A shake never is, and differs a little across the frame.</summary>
    public bool IsSimple { get; }

    public Light Light { get; }

    public float Noise { get; }

    /// <summary>K.</summary>
    public Spectrum Transfer { get; }

    public Plane Laplacian { get; }

    public void Dispose()
    {
        Transfer.Dispose();
        Laplacian.Dispose();
    }
}
