using System.Numerics;
using System.Runtime.CompilerServices;
using Deblur.Kernels;
using Deblur.Survey;

namespace Deblur.Search;

/// <summary>
/// Fits the kernel that best blurs the gradients of an edge image x into those of the view y (Cho and Lee 2009). It minimises ½‖k∗∇x − ∇y‖²
/// plus the penalties of a <see cref="KernelPrior"/>, subject to k ≥ 0.
/// </summary>
internal readonly struct KernelFit(EstimationView view, KernelPrior prior)
{
    /// <summary>Kernel weights below this fraction of the peak are dropped.</summary>
    public const float FaintShare = 0.01f;

    // The view area, in pixels, for which a prior's weights are given. They grow in proportion to the area, as the data term does.
    private const float StandardArea = 256 * 256;

    // The σ, in pixels, of the Gaussian with which DropHaze measures the local density of the weights.
    private const float HazeSigma = 0.8f;

    /// <summary>The weight of the kernel's l2 norm in this view.</summary>
    public float Ridge => prior.Ridge * RelativeArea(view);

    /// <summary>The same for its l1 norm.</summary>
    public float Sparsity => prior.Sparsity * RelativeArea(view);

    public static float RelativeArea(EstimationView view) => view.Area / StandardArea;

    /// <summary>Builds the normal equations for the next kernel.</summary>
    /// <param name="kernel">The current kernel. The next has the same window.</param>
    /// <param name="transfer">The transfer function with which the edge image was computed.</param>
    /// <param name="softness">The factor of that transfer function which models the softness of the scene's own edges.</param>
    /// <param name="edges">The gradient spectra of the edge image. They are overwritten.</param>
    /// <param name="errors">The gradient spectra of the residual y − k∗x.</param>
    public KernelEquations Equations(Plane kernel, Spectrum transfer, Plane softness, Gradients edges, Gradients errors)
    {
        using var power = view.Laplacian.Like();
        Correlate(edges, errors, transfer, softness, power);
        power.AddScaled(view.Laplacian, prior.Smoothness * view.Area * view.Noise * view.Noise / (float)kernel.Dot(kernel));
        return new KernelEquations(view.Fft, power, edges.Horizontal, kernel.Width, kernel.Height);
    }

    /// <summary>Improves the kernel in place.</summary>
    public void Solve(Plane kernel, KernelEquations equations)
    {
        SolveHazily(kernel, equations);
        DropHaze(kernel);
    }

    /// <summary>The same without <see cref="DropHaze"/>.</summary>
    public void SolveHazily(Plane kernel, KernelEquations equations)
    {
        using var penalties = Plane.Filled(kernel.Width, kernel.Height, Sparsity);
        equations.SolveNonNegative(kernel, Ridge, penalties, prior.Steps);
    }

    /// <summary>The change that the solver's first gradient step would make, before negative weights are zeroed.</summary>
    public Plane Pull(Plane kernel, KernelEquations equations)
    {
        var (slope, rate) = (kernel.Like(), 1 / (equations.Norm + Ridge));
        equations.Apply(kernel, slope);
        slope.AddScaled(kernel, Ridge);
        slope.AddScaled(equations.RightSide, -1);
        slope.Scale(-rate, -rate * Sparsity);
        return slope;
    }

    /// <summary>
    /// Zeroes the "haze": the scattered small weights that noise leaves under the constraint k ≥ 0. Each weight is judged by the density of
    /// its neighbourhood, so that a faint but continuous tail survives.
    /// </summary>
    public void DropHaze(Plane kernel)
    {
        using var near = kernel.Gaussian(HazeSigma);
        var least = new Vector<float>(prior.HazeShare * (float)(near.Dot(kernel) / (kernel.Sum() + double.Epsilon)));
        Span<Vector<float>> weights = kernel.Vectors, density = near.Vectors;
        for (var i = 0; i < weights.Length; i++)
        {
            weights[i] &= Vector.GreaterThan<float>(density[i], least);
        }
    }

    // Accumulates both sides of the normal equations, with a weight for each frequency. The target is k∗(tapered ∇x) plus the tapered
    // residual: tapering ∇y itself would bias k, since tapering and blurring do not commute. Leaves the sum of |X|² in sumOfPowers, and the
    // sum of conj(X)·target in edges.Horizontal.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Correlate(Gradients edges, Gradients errors, Spectrum transfer, Plane softness, Plane sumOfPowers)
    {
        Span<Vector<float>> hRe = edges.Horizontal.Re.Vectors, hIm = edges.Horizontal.Im.Vectors;
        Span<Vector<float>> vRe = edges.Vertical.Re.Vectors, vIm = edges.Vertical.Im.Vectors;
        Span<Vector<float>> ehRe = errors.Horizontal.Re.Vectors, ehIm = errors.Horizontal.Im.Vectors;
        Span<Vector<float>> evRe = errors.Vertical.Re.Vectors, evIm = errors.Vertical.Im.Vectors;
        Span<Vector<float>> kRe = transfer.Re.Vectors, kIm = transfer.Im.Vectors;
        Span<Vector<float>> power = sumOfPowers.Vectors, soft = softness.Vectors, ridges = view.Ridges.Vectors;
        var (passband, ridge) = (prior.PassbandDistrust, prior.RidgeDistrust);
        for (var i = 0; i < power.Length; i++)
        {
            var distrust = ridge * ridges[i] + passband * (kRe[i] * kRe[i] + kIm[i] * kIm[i]);
            var weight = (1 + ridge) * soft[i] / (Vector<float>.One + distrust);
            Vector<float> ar = hRe[i], ai = hIm[i], br = vRe[i], bi = vIm[i], energy = ar * ar + ai * ai + br * br + bi * bi;
            power[i] = weight * soft[i] * energy;
            hRe[i] = weight * (energy * kRe[i] + ar * ehRe[i] + ai * ehIm[i] + br * evRe[i] + bi * evIm[i]);
            hIm[i] = weight * (energy * kIm[i] + ar * ehIm[i] - ai * ehRe[i] + br * evIm[i] - bi * evRe[i]);
        }
    }
}
