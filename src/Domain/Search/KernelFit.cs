using System.Numerics;
using System.Runtime.CompilerServices;
using Deblur.Kernels;
using Deblur.Survey;

namespace Deblur.Search;

/// <summary>The kernel that best blurs a sketch's gradients into the view's (Cho and Lee 2009): ½‖k∗∇x − ∇y‖² and a prior.</summary>
internal readonly struct KernelFit(ScaledWindow view, KernelPrior prior)
{
    /// <summary>Of the peak: a lesser weight is dropped.</summary>
    public const float FaintShare = 0.01f;

    private const float StandardArea = 256 * 256;
    private const float HazeSigma = 0.8f;

    /// <summary>The weight of the kernel's l2 norm in this view.</summary>
    public float Ridge => prior.Ridge * RelativeArea(view);

    /// <summary>The same for its l1 norm.</summary>
    public float Sparsity => prior.Sparsity * RelativeArea(view);

    public static float RelativeArea(ScaledWindow view) => view.Area / StandardArea;

    /// <param name="kernel">The present one, whose window the next will have.</param>
    /// <param name="transfer">That with which the sketch was drawn.</param>
    /// <param name="softness">The part of it that is the scene's own.</param>
    /// <param name="edges">The sketch's; destroyed.</param>
    /// <param name="errors">Its residual's.</param>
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

    public void SolveHazily(Plane kernel, KernelEquations equations)
    {
        using var penalties = Plane.Filled(kernel.Width, kernel.Height, Sparsity);
        equations.SolveNonNegative(kernel, Ridge, penalties, prior.Steps);
    }

    /// <summary>The solver's first step, before negative weights are cut off.</summary>
    public Plane Pull(Plane kernel, KernelEquations equations)
    {
        var (slope, rate) = (kernel.Like(), 1 / (equations.Norm + Ridge));
        equations.Apply(kernel, slope);
        slope.AddScaled(kernel, Ridge);
        slope.AddScaled(equations.RightSide, -1);
        slope.Scale(-rate, -rate * Sparsity);
        return slope;
    }

    /// <summary>Noise that survives k ≥ 0 is scattered, and a faint tail is not, so each weight is judged with its neighbours.</summary>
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

    // The target is k∗x plus the residual, each faded apart: fading y itself would bias k, since fading and blurring do not commute.
    // Leaves the sum of conj(X)·target in the edges' horizontal spectrum.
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
