using Deblur.Kernels;
using Deblur.Networks;
using Deblur.Survey;

namespace Deblur.Search;

/// <summary>
/// A round of kernel refinement in which one network corrects the edge image and another corrects the fitted kernel. Both were trained
/// through these same steps, by training/recipe/kernels.py. Changing a constant here, in <see cref="LearnedEdges"/> or in
/// <see cref="KernelCorrection"/> therefore means changing it there and retraining.
/// </summary>
internal static class LearnedRound
{
    // The weight λ of the edge image's L0 term, per unit of the kernel's energy ‖k‖².
    private const float EdgePrice = 0.06f;

    // The number of half-quadratic splitting steps for the edge image.
    private const int Penalties = 8;

    private static readonly KernelPrior Prior = new(Ridge: 2, Sparsity: 0.03f, HazeShare: 0.1f, SpeckShare: 0)
    {
        PassbandDistrust = 4,
        RidgeDistrust = 0,
        Smoothness = 0,
        Steps = 16,
    };

    private static readonly (UNet Edges, UNet Kernel) Networks = ModelFile.Read("kernels", reader => (new UNet(reader), new UNet(reader)));

    public static KernelEquations Equations(Plane kernel, Spectrum transfer, EstimationView view, EdgeImage sketch, RunContext run)
    {
        sketch.Draw(transfer, EdgeImage.Price(EdgePrice, kernel, view), Penalties);
        var gradients = LearnedEdges.Draw(Networks.Edges, view, transfer, sketch, run);
        using Gradients edges = gradients.Edges, errors = gradients.Errors;
        using var noSoftness = Plane.Filled(view.Laplacian.Width, view.Laplacian.Height, 1);
        return new KernelFit(view, Prior).Equations(kernel, transfer, noSoftness, edges, errors);
    }

    /// <summary>Improves the kernel in place.</summary>
    public static void Solve(Plane kernel, KernelEquations equations, EstimationView view, RunContext run)
    {
        var fit = new KernelFit(view, Prior);
        using Plane before = kernel.Clone(), pull = fit.Pull(kernel, equations);
        fit.SolveHazily(kernel, equations);
        using var fitted = kernel.Clone();
        fit.DropHaze(kernel);
        KernelCorrection.Apply(Networks.Kernel, kernel, before, fitted, pull, view, run);
    }
}
