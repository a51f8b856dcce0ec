using System.Numerics.Tensors;
using Deblur.Kernels;

namespace Deblur.Methods;

/// <summary>
/// A blurred picture, or its two gradients, with a margin on which convolution can be circular. Nobody saw the margin, so it is
/// refilled with whatever the current estimate predicts there, and then counts for nothing.
/// </summary>
internal sealed class Canvas : IDisposable
{
    // The papers' weights are for pictures of this many pixels, as in the benchmark of Levin et al.
    private const float PaperPixels = 255 * 255;

    private readonly Spectrum _spectrum;

    private Canvas(Fft fft, Planes blurred, Region seen) => (Fft, Blurred, Seen, _spectrum) = (fft, blurred, seen, fft.NewSpectrum());

    public Fft Fft { get; }

    public Planes Blurred { get; }

    /// <summary>The part that the picture covers, at the top left.</summary>
    public Region Seen { get; }

    /// <summary>What a weight on the kernel is multiplied by, to keep its balance with a data term that grows with the pixels.</summary>
    public static float RelativeArea(Region area) => area.Width * area.Height / PaperPixels;

    public static Canvas OfPixels(Plane blurred, int kernelSize)
    {
        var fft = Covering(blurred, kernelSize);
        return new Canvas(fft, new Planes(1, _ => blurred.PadPeriodic(fft.Width, fft.Height)), blurred.Bounds);
    }

    public static Canvas OfGradients(Plane blurred, int kernelSize)
    {
        var fft = Covering(blurred, kernelSize);
        using var padded = blurred.PadPeriodic(fft.Width, fft.Height);
        return new Canvas(fft, Gradients(padded), new Region(0, 0, blurred.Width - 1, blurred.Height - 1));
    }

    /// <summary>The horizontal and the vertical differences.</summary>
    public static Planes Gradients(Plane plane)
    {
        var gradients = new Planes(2, _ => plane.Like());
        Differences.Gradient(plane, gradients[0], gradients[1]);
        return gradients;
    }

    /// <summary>The mean squared length of the vectors that the planes hold between them.</summary>
    public static float MeanEnergy(Planes planes) =>
        Enumerable.Range(0, planes.Count).Sum(i => TensorPrimitives.SumOfSquares(planes[i].Values)) / planes[0].Length;

    /// <summary>Refills the margin with k∗x.</summary>
    public void Refill(Spectrum transfer, Planes sharp)
    {
        using var predicted = Fft.NewPlane();
        for (var channel = 0; channel < Blurred.Count; channel++)
        {
            Fft.Forward(sharp[channel], _spectrum);
            _spectrum.SetProduct(transfer, _spectrum);
            Fft.Inverse(_spectrum, predicted);
            for (var y = 0; y < Fft.Height; y++)
            {
                var seen = y < Seen.Height ? Seen.Width : 0;
                predicted.Row(y)[seen..].CopyTo(Blurred[channel].Row(y)[seen..]);
            }
        }
    }

    /// <summary>Kᵀy for one channel, as a new plane.</summary>
    public Plane Correlated(Spectrum transfer, int channel)
    {
        var result = Fft.NewPlane();
        Fft.Forward(Blurred[channel], _spectrum);
        _spectrum.SetConjugateProduct(transfer, _spectrum);
        Fft.Inverse(_spectrum, result);
        return result;
    }

    /// <summary>Multiplies a plane's spectrum by a response: with |K|², that is KᵀK.</summary>
    public void Filter(Plane source, Plane response, Plane target)
    {
        Fft.Forward(source, _spectrum);
        _spectrum.Multiply(response);
        Fft.Inverse(_spectrum, target);
    }

    /// <summary>The normal equations in k of ‖k∗x − y‖² plus the mean over all frequencies of ridge·|K|².</summary>
    public KernelEquations Equations(Planes sharp, int kernelSize, Plane? ridge = null)
    {
        using var power = ridge?.Clone() ?? Plane.Zeros(_spectrum.Re.Width, _spectrum.Re.Height);
        using var cross = new Spectrum(Plane.Zeros(power.Width, power.Height), Plane.Zeros(power.Width, power.Height));
        for (var channel = 0; channel < Blurred.Count; channel++)
        {
            using var x = Fft.Forward(sharp[channel]);
            using var energy = x.Power();
            power.AddScaled(energy, 1);
            Fft.Forward(Blurred[channel], _spectrum);
            _spectrum.SetConjugateProduct(x, _spectrum);
            cross.AddScaled(_spectrum, 1);
        }

        return new KernelEquations(Fft, power, cross, kernelSize, kernelSize);
    }

    public void Dispose()
    {
        Blurred.Dispose();
        _spectrum.Dispose();
    }

    private static Fft Covering(Plane blurred, int kernelSize) =>
        Fft.Covering(Math.Max(blurred.Width, kernelSize) + kernelSize, Math.Max(blurred.Height, kernelSize) + kernelSize);
}
