using Deblur.Kernels;

namespace Deblur.Methods.NonLocal;

/// <summary>Krishnan, Bruna and Fergus, "Blind Deconvolution with Non-local Sparsity Reweighting".</summary>
internal sealed class NonLocalMethod : PublishedMethod
{
    public static readonly MethodParameter
        PatchSize = new("patchSize", "R: the side of the patch whose energy protects a gradient; rounded up to odd.", 5, 1, 15, true),
        Eta = new("eta", "η, as a multiple of the blurred gradients' mean energy. More keeps fewer gradients.", 0.3, 0.001, 100),
        Ridge = new("ridge", "λap: the weight of the kernel's ridge.", 200, 0, 10000),
        FrequencyWeights = new("frequencyWeights", "1 weights the ridge by frequency (eq. 13); 0 makes it plain.", 1, 0, 1, true),
        Sparsity = new("sparsity", "λ: the weight of the kernel's l0.5 term.", 0.006, 0, 1),
        Iterations = new("iterations", "Alternations at each level of the pyramid.", 30, 1, 100, true),
        SolverSteps = new("solverSteps", "Conjugate-gradient steps in each image step.", 8, 1, 100, true);

    // Weights under this share of the kernel's peak are dropped.
    private const float FaintShare = 0.04f;

    // So is a detached piece with under this share of the kernel's sum.
    private const float SpeckShare = 0.05f;

    // A few gradients find the kernel, but smear it along their edges. So the full size is done again from its core, with more of them.
    private const float CoreShare = 0.1f;

    // η is multiplied by this for that second run.
    private const float LastEtaShare = 0.25f;

    private static readonly CoarseToFine Pyramid = new(1.3, 2.8, CoarseToFine.TwoPixels);

    public override MethodInfo Info { get; } = new(
        "nonlocal",
        "Camera shake, with thin and detailed kernels.",
        101,
        [PatchSize, Eta, Ridge, FrequencyWeights, Sparsity, Iterations, SolverSteps]);

    protected override Plane Solve(Plane blurred, int kernelSize, ParameterValues parameters, RunContext run)
    {
        var area = Canvas.RelativeArea(blurred.Bounds);
        var eta = parameters[Eta];
        using var rough = Pyramid.Estimate(
            blurred, kernelSize, (level, kernel, part) => Refine(level, kernel, eta, area, parameters, part), run.Part(0, 0.7));
        rough.DropFaint(CoreShare);
        var polished = rough.Reframe(kernelSize, kernelSize);
        Refine(blurred, polished, LastEtaShare * eta, area, parameters, run.Part(0.7, 1));
        return polished;
    }

    // The two steps of eq. 11, in turn.
    private static void Refine(Plane blurred, Plane kernel, float relativeEta, float area, ParameterValues parameters, RunContext run)
    {
        using var canvas = Canvas.OfGradients(blurred, kernel.Width);
        using var sharp = canvas.Blurred.Map(gradient => gradient.Clone());
        using var ridge = KernelStep.Ridge(blurred, canvas.Fft, parameters[Ridge] * area, parameters.IsOn(FrequencyWeights));
        var eta = relativeEta * Canvas.MeanEnergy(canvas.Blurred);
        var gradientStep = new GradientStep(eta, parameters.Count(PatchSize) / 2, parameters.Count(SolverSteps));
        var iterations = parameters.Count(Iterations);
        for (var iteration = 0; iteration < iterations; iteration++)
        {
            run.Report((double)iteration / iterations);
            using var transfer = canvas.Fft.Transfer(kernel);
            gradientStep.Improve(sharp, canvas, transfer, run);
            canvas.Refill(transfer, sharp);
            using var equations = canvas.Equations(sharp, kernel.Width, ridge);
            KernelStep.Improve(kernel, equations, parameters[Sparsity] * area);
        }

        kernel.DropFaint(FaintShare);
        kernel.DropSpecks(SpeckShare);
    }
}
