using Deblur.Kernels;

namespace Deblur.Methods.LowRank;

/// <summary>Si-Yao, Ren and Yin, "Understanding Kernel Size in Blind Deconvolution".</summary>
internal sealed class LowRankMethod : PublishedMethod
{
    public static readonly MethodParameter
        Lambda = new("lambda", "λ: the weight of the data against the gradients' l1/l2 norm. Less keeps fewer gradients.", 10, 1, 1000),
        Tau = new("tau", "τ: the strength of the low-rank term. 0 turns it off.", 2e-5, 0, 0.01),
        Mu = new("mu", "μ: how closely the least-squares kernel is tied to the low-rank one.", 1, 0, 1000),
        Delta = new("delta", "δ: the offset of the singular values in the log-det.", 1e-3, 1e-6, 1),
        Threshold = new("threshold", "Weights under this share of the kernel's peak are cut after each level.", 0.03, 0, 0.5),
        Iterations = new("iterations", "Alternations at each level of the pyramid.", 12, 1, 100, true),
        KernelIterations = new("kernelIterations", "Outer iterations in each kernel step.", 4, 1, 40, true);

    private const float SpeckShare = 0.02f;

    private static readonly CoarseToFine Pyramid = new(Math.Sqrt(2), 4, CoarseToFine.TwoPixels);

    public override MethodInfo Info { get; } = new(
        "lowrank",
        "Camera shake of unknown extent: a kernel size that is far too large does little harm.",
        101,
        [Lambda, Tau, Mu, Delta, Threshold, Iterations, KernelIterations]);

    protected override Plane Solve(Plane blurred, int kernelSize, ParameterValues parameters, RunContext run) =>
        Pyramid.Estimate(blurred, kernelSize, (level, kernel, part) => Refine(level, kernel, parameters, part), run);

    // Algorithm 2.
    private static void Refine(Plane blurred, Plane kernel, ParameterValues parameters, RunContext run)
    {
        using var canvas = Canvas.OfGradients(blurred, kernel.Width);
        var area = Canvas.RelativeArea(canvas.Seen);
        var imageStep = new NormalisedSparsity(parameters[Lambda], area);
        var kernelStep = new LowRankStep(parameters[Mu] * area, parameters[Tau], parameters[Delta], parameters.Count(KernelIterations));
        canvas.Blurred.ForEach(imageStep.Standardise);
        using var sharp = canvas.Blurred.Map(gradient => gradient.Clone());
        var iterations = parameters.Count(Iterations);
        for (var iteration = 0; iteration < iterations; iteration++)
        {
            run.Report((double)iteration / iterations);
            using var transfer = canvas.Fft.Transfer(kernel);
            imageStep.Improve(sharp, canvas, transfer, run);
            canvas.Refill(transfer, sharp);
            using var equations = canvas.Equations(sharp, kernel.Width);
            kernelStep.Improve(kernel, equations, run);
        }

        kernel.DropFaint(parameters[Threshold]);
        kernel.DropSpecks(SpeckShare);
    }
}
