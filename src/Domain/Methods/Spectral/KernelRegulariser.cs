using Deblur.Kernels;

namespace Deblur.Methods.Spectral;

/// <summary>Eq. 12: the convex h(K), which is low for a kernel that passes little of what the blurred picture lacks.</summary>
internal sealed class KernelRegulariser : IDisposable
{
    private const int MinimiserSteps = 1000;

    private readonly Plane _hessian;
    private readonly KernelEquations _equations;

    public KernelRegulariser(Plane features, int kernelSize, int samplingSize, RunContext run)
    {
        _hessian = new ConvolutionSpectrum(features, samplingSize, run).Hessian(kernelSize, run);
        var fft = Fft.Covering(2 * kernelSize, 2 * kernelSize);
        using var response = Response(fft);
        using var nothing = new Spectrum(Plane.Zeros(response.Width, response.Height), Plane.Zeros(response.Width, response.Height));
        _equations = new KernelEquations(fft, response, nothing, kernelSize, kernelSize);
    }

    /// <summary>H as a ridge that varies by frequency.</summary>
    public Plane Response(Fft fft)
    {
        using var spectrum = fft.Transfer(_hessian);
        return spectrum.Re.Clone();
    }

    public double ValueAt(Plane kernel)
    {
        using var product = kernel.Like();
        _equations.Apply(kernel, product);

        // Rounding could otherwise reach 0, where H is nearly singular.
        return Math.Max(product.Dot(kernel), float.Epsilon);
    }

    /// <summary>Eq. 14: the kernel with the least h on the simplex.</summary>
    public Plane Minimiser()
    {
        var kernel = _equations.RightSide.Like();
        kernel.Values.Fill(1f / kernel.Length);
        Simplex.Minimise(kernel, _equations.Apply, _equations.RightSide, _equations.Norm, MinimiserSteps);
        return kernel;
    }

    public void Dispose()
    {
        _hessian.Dispose();
        _equations.Dispose();
    }
}
