using Deblur.Decision;
using Deblur.Kernels;

namespace Deblur.Methods.Spectral;

/// <summary>Liu, Chang and Ma, "Blind Image Deblurring Using Spectral Properties of Convolution Operators".</summary>
internal sealed class SpectralMethod : PublishedMethod
{
    public static readonly MethodParameter
        Alpha = new("alpha", "α, as a multiple of the value that balances the priors on this picture. More sharpens more.", 0.6, 0.01, 100),
        Lambda = new("lambda", "λ: the weight of the picture's total variation.", 0.0015, 1e-5, 0.1),
        Sampling = new("sampling", "The sampling size, as a multiple of the kernel size.", 1.5, 1, 2),
        EdgeScale = new("edgeScale", "The standard deviation of the Laplacian of Gaussian, in pixels.", 0.5, 0.2, 3),
        Iterations = new("iterations", "Alternations of the image step and the kernel step.", 100, 1, 2000, true),
        RegulariserOnly = new("regulariserOnly", "1 takes the kernel from the regulariser alone (eq. 14).", 0, 0, 1, true);

    // As in the paper's Figure 2, and fixed so that pictures can be compared.
    private const int SharpnessSampling = 18;

    // The share of the progress that building the regulariser takes.
    private const double RegulariserShare = 0.3;

    // Weights under this share of the kernel's peak are dropped.
    private const float FaintShare = 0.06f;

    public override MethodInfo Info { get; } = new(
        "spectral",
        "Soft blurs: defocus and general softness, with little noise.",
        35,
        [Alpha, Lambda, Sampling, EdgeScale, Iterations, RegulariserOnly]);

    /// <summary>The smallest convolution eigenvalue of a picture's edges, over the root of their pixels to free it of the size.</summary>
    public static double Sharpness(Plane picture)
    {
        using var edges = ConvolutionSpectrum.Edges(picture, (float)EdgeScale.Default);
        return new ConvolutionSpectrum(edges, SharpnessSampling, RunContext.Alone).SmallestEigenvalue() / Math.Sqrt(edges.Length);
    }

    public static KernelRegulariser Regulariser(Plane blurred, int kernelSize, ParameterValues parameters, RunContext run)
    {
        using var edges = ConvolutionSpectrum.Edges(blurred, parameters[EdgeScale]);
        return new KernelRegulariser(edges, kernelSize, (int)(parameters[Sampling] * kernelSize), run);
    }

    protected override Finding Annotate(Finding finding, Plane blurred) => finding with { SpectralSharpness = Sharpness(blurred) };

    protected override Plane Solve(Plane blurred, int kernelSize, ParameterValues parameters, RunContext run)
    {
        using var regulariser = Regulariser(blurred, kernelSize, parameters, run.Part(0, RegulariserShare));
        if (parameters.IsOn(RegulariserOnly))
        {
            return regulariser.Minimiser();
        }

        var alternation = new SpectralSolver(parameters[Alpha], parameters[Lambda], parameters.Count(Iterations));
        var kernel = alternation.Run(blurred, regulariser, run.Part(RegulariserShare, 1));
        kernel.DropFaint(FaintShare);
        return kernel;
    }
}
