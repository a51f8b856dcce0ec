using System.Numerics;
using Deblur.Kernels;
using Deblur.Pixels;

namespace Deblur.Restoration;

/// <summary>What the tiles with one kernel share: the blur at their size, its light, and the noise in stored values.</summary>
internal sealed class TileBlur : IDisposable
{
    public TileBlur(Fft fft, Kernel kernel, Light light, float noise)
    {
        (Fft, Kernel, Light, Noise) = (fft, kernel, light, noise);
        using Plane weights = kernel.ToPlane(), turned = weights.Transposed();
        Transfer = fft.Transfer(weights);
        Laplacian = fft.Laplacian();
        Slopes = (HeaviestRow(turned), HeaviestRow(weights));

        static float HeaviestRow(Plane plane) => Enumerable.Range(0, plane.Height).Max(y => plane.Row(y).ToArray().Sum());
    }

    public Fft Fft { get; }

    public Kernel Kernel { get; }

    /// <inheritdoc cref="BlurField.IsSimple"/>
    public required bool IsSimple { get; init; }

    public Light Light { get; }

    public float Noise { get; }

    /// <summary>The noise that the picture itself shows, whatever the smoothing.</summary>
    public required float Grain { get; init; }

    /// <summary>K.</summary>
    public Spectrum Transfer { get; }

    public Plane Laplacian { get; }

    /// <summary>A step from black to white is blurred into a ramp that is this steep at most: the kernel summed along the edge.</summary>
    public (float Across, float Down) Slopes { get; }

    /// <summary>plane = k∗plane.</summary>
    public void Apply(Plane plane)
    {
        using var spectrum = Fft.Forward(plane);
        spectrum.SetProduct(Transfer, spectrum);
        Fft.Inverse(spectrum, plane);
    }

    public void ApplyAdjoint(Plane plane)
    {
        using var spectrum = Fft.Forward(plane);
        spectrum.SetConjugateProduct(Transfer, spectrum);
        Fft.Inverse(spectrum, plane);
    }

    public Plane Filtered(Plane plane, Plane response)
    {
        using var spectrum = Fft.Forward(plane);
        spectrum.Multiply(response);
        var result = plane.Like();
        Fft.Inverse(spectrum, result);
        return result;
    }

    /// <summary>How fast stored values rise with these, which are in the light of the blur.</summary>
    public Vector<float> StoredSlope(Vector<float> values) => Light == Light.Linear ? Srgb.Slope(values) : Vector<float>.One;

    /// <summary>From stored values to the light of the blur.</summary>
    public void ToLight(Plane plane)
    {
        if (Light == Light.Linear)
        {
            Srgb.ToLinear(plane);
        }
    }

    public void ToStored(Plane plane)
    {
        if (Light == Light.Linear)
        {
            Srgb.ToStored(plane);
        }
    }

    public void Dispose()
    {
        Transfer.Dispose();
        Laplacian.Dispose();
    }
}
