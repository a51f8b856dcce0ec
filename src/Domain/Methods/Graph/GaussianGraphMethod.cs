using Deblur.Kernels;

namespace Deblur.Methods.Graph;

/// <summary>Algorithm 3 of Bai, Cheung, Liu and Gao: a Gaussian blur is taken for a filter on the graph, which spares the FFTs.</summary>
internal sealed class GaussianGraphMethod : PublishedMethod
{
    public static readonly MethodParameter
        Sigma = new("sigma", GraphMethod.Sigma.Description, 0.07, GraphMethod.Sigma.Min, GraphMethod.Sigma.Max),
        Beta = new("beta", GraphMethod.Beta.Description, 0.055, GraphMethod.Beta.Min, GraphMethod.Beta.Max),
        Blur = new("a", "a: the first guess at the blur, as the graph filter I + a·L.", -0.07, -1, 0),
        Iterations = new("iterations", "Updates of the skeleton, the graph and a.", 8, 1, 50, true),
        Order = new("order", "Z: the order of the Lanczos approximation.", 14, 2, 50, true);

    // The second pass sees a margin that was filled with the first one's kernel.
    private const int KernelPasses = 2;
    private const float WeakEnergy = 4;

    public override MethodInfo Info { get; } = new(
        "rgtv-gaussian",
        "Slight, even softness, as from a lens or from enlarging. Quick.",
        41,
        [Sigma, Beta, GraphMethod.Mu, GraphMethod.Epsilon, Blur, Iterations, Order]);

    protected override Plane Solve(Plane blurred, int kernelSize, ParameterValues parameters, RunContext run)
    {
        using Canvas pixels = Canvas.OfPixels(blurred, kernelSize), gradients = Canvas.OfGradients(blurred, kernelSize);
        using var skeleton = Skeleton(pixels.Blurred[0], parameters, run);
        var kernel = KernelCleanup.Point(kernelSize, kernelSize);
        for (var pass = 0; pass < KernelPasses; pass++)
        {
            SkeletonKernel.Improve(kernel, skeleton, gradients, parameters[GraphMethod.Mu], WeakEnergy);
        }

        return kernel;
    }

    private static Plane Skeleton(Plane blurred, ParameterValues parameters, RunContext run)
    {
        using var graph = new PixelGraph(blurred.Width, blurred.Height, parameters[Sigma], parameters[GraphMethod.Epsilon]);
        using var bend = blurred.Like();
        var skeleton = blurred.Like();
        var (a, beta, iterations) = ((double)parameters[Blur], parameters[Beta], parameters.Count(Iterations));
        for (var iteration = 0; iteration < iterations; iteration++)
        {
            run.Report((double)iteration / iterations);
            Lanczos.Filter(Laplacian, Response, blurred, skeleton, parameters.Count(Order), run);
            graph.Reweight(skeleton);

            // Eq. 27, less the 2β that the prior's own smoothing adds to the fit: it would otherwise pile up, and turn a positive.
            Laplacian(skeleton, bend);
            var fit = (bend.Dot(blurred) - bend.Dot(skeleton)) / Math.Max(bend.Dot(bend), float.Epsilon);
            a = Math.Clamp(fit - 2 * beta, Blur.Min, Blur.Max);
        }

        return skeleton;

        // Eq. 24.
        double Response(double frequency) => (1 + a * frequency) / (Math.Pow(1 + a * frequency, 2) + 2 * beta * Math.Abs(frequency));

        void Laplacian(Plane source, Plane product)
        {
            product.Values.Clear();
            graph.AddLaplacian(source, product, 1);
        }
    }
}
