namespace Deblur.Methods.Graph;

/// <summary>Bai, Cheung, Liu and Gao, "Graph-Based Blind Image Deblurring From a Single Photograph": Algorithms 1 and 2.</summary>
internal sealed class GraphMethod : PublishedMethod
{
    public static readonly MethodParameter
        Sigma = new("sigma", "σ: differences well above this count as edges, and are sharpened.", 0.1, 0.01, 1),
        Beta = new("beta", "β: the weight of the graph prior. More leaves fewer edges in the skeleton.", 0.01, 1e-4, 1),
        Mu = new("mu", "μ: the weight of the kernel's ridge.", 0.05, 0, 1000),
        Epsilon = new("epsilon", "ε: the least difference that a weight is divided by.", 0.01, 1e-3, 0.1),
        Iterations = new("iterations", "Alternations at each level of the pyramid.", 8, 1, 50, true),
        Reweightings = new("reweightings", "Updates of the graph for each skeleton.", 4, 1, 20, true);

    // β is divided by this after each iteration.
    private const float BetaDecay = 1.1f;

    // A level's β grows with this power of its reduction, because a smaller copy has steeper edges.
    private const float BetaExponent = 0.4f;

    // The steps of conjugate gradients for the skeleton image.
    private const int SolverSteps = 15;

    // The kernel is fitted only to gradients with more than this many times their mean energy.
    private const float WeakEnergy = 1.4f;

    private static readonly CoarseToFine Pyramid = new(Math.Log2(3), 4, Kernel.Point);

    public override MethodInfo Info { get; } = new(
        "rgtv", "Camera shake in scenes with strong, clean edges.", 101, [Sigma, Beta, Mu, Epsilon, Iterations, Reweightings]);

    protected override Plane Solve(Plane blurred, int kernelSize, ParameterValues parameters, RunContext run) => Pyramid.Estimate(
        blurred, kernelSize, (level, kernel, part) => Refine(level, kernel, (float)blurred.Width / level.Width, parameters, part), run);

    // Algorithm 1.
    private static void Refine(Plane blurred, Plane kernel, float reduction, ParameterValues parameters, RunContext run)
    {
        using Canvas pixels = Canvas.OfPixels(blurred, kernel.Width), gradients = Canvas.OfGradients(blurred, kernel.Width);
        using var skeleton = pixels.Blurred.Map(plane => plane.Clone());
        var (beta, iterations) = (parameters[Beta] * MathF.Pow(reduction, BetaExponent), parameters.Count(Iterations));
        for (var iteration = 0; iteration < iterations; iteration++, beta /= BetaDecay)
        {
            run.Report((double)iteration / iterations);
            RestoreSkeleton(skeleton, pixels, kernel, beta, parameters, run);
            SkeletonKernel.Improve(kernel, skeleton[0], gradients, parameters[Mu], WeakEnergy);
        }
    }

    // Algorithm 2.
    private static void RestoreSkeleton(
        Planes skeleton, Canvas canvas, Plane kernel, float beta, ParameterValues parameters, RunContext run)
    {
        using var transfer = canvas.Fft.Transfer(kernel);
        using var power = transfer.Power();
        using var graph = new PixelGraph(canvas.Fft.Width, canvas.Fft.Height, parameters[Sigma], parameters[Epsilon]);
        for (var pass = 0; pass < parameters.Count(Reweightings); pass++)
        {
            using var rightSide = canvas.Correlated(transfer, 0);
            ConjugateGradients.Improve(skeleton[0], Apply, rightSide, SolverSteps, run);
            canvas.Refill(transfer, skeleton);
            graph.Reweight(skeleton[0]);
        }

        // Eq. 20.
        void Apply(Plane source, Plane product)
        {
            canvas.Filter(source, power, product);
            graph.AddLaplacian(source, product, 2 * beta);
        }
    }
}
