using Deblur.Kernels;

namespace Deblur.Restoration;

/// <summary>What all the tiles of a picture share: the blur at their size, its light, and the noise in stored values.</summary>
internal sealed class TileBlur : IDisposable
{
    public TileBlur(Fft fft, Kernel kernel, Light light, float noise)
    {
        (Fft, Kernel, Light, Noise) = (fft, kernel, light, noise);
        using var weights = kernel.ToPlane();
        Transfer = fft.Transfer(weights);
        Power = Transfer.Power();
        Laplacian = fft.Laplacian();
    }

    public Fft Fft { get; }

    public Kernel Kernel { get; }

    public Light Light { get; }

    public float Noise { get; }

    /// <summary>K.</summary>
    public Spectrum Transfer { get; }

    /// <summary>|K|².</summary>
    public Plane Power { get; }

    public Plane Laplacian { get; }

    public void Dispose()
    {
        Transfer.Dispose();
        Power.Dispose();
        Laplacian.Dispose();
    }
}
