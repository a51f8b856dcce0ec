using System.Numerics;
using System.Runtime.CompilerServices;
using Deblur.Kernels;
using Deblur.Survey;

namespace Deblur.Search;

/// <summary>The kernel that best blurs a sketch's gradients into the view's.</summary>
/// <param name="view">What was seen.</param>
/// <param name="softness">The response of the scene's own softness, which lies between the sketch and the kernel.</param>
/// <param name="schedule">The prior.</param>
internal sealed class KernelFit(ScaledWindow view, Plane softness, Schedule schedule)
{
    private const int Steps = 30;
    private const float StandardArea = 256 * 256;

    // The weight of the kernel's roughness, for each unit of the noise's variance.
    private const float Smoothness = 0.08f;

    // The residual is trusted less along the scene's own ridges.
    private const float RidgeDistrust = 0.5f;

    private const float FaintShare = 0.01f;
    private const float HazeSigma = 0.8f;

    /// <summary>The weight of the kernel's l2 norm in this view.</summary>
    public float Ridge => schedule.Ridge * view.Area / StandardArea;

    /// <summary>The same for its l1 norm.</summary>
    public float Sparsity => schedule.Sparsity * view.Area / StandardArea;

    /// <summary>The equations for a kernel in the same window as this one, with whose <paramref name="transfer"/> the sketch was drawn.</summary>
    public KernelEquations Equations(Plane kernel, Spectrum transfer, EdgeImage sketch, RunContext run)
    {
        var gradients = run.Both(() => view.GradientsOf(sketch.Edges), () => view.GradientsOf(sketch.Residual));
        using Gradients edges = gradients.Item1, errors = gradients.Item2;
        using var power = view.Laplacian.Like();
        Correlate(edges, errors, transfer, power);
        power.AddScaled(view.Laplacian, Smoothness * view.Area * view.Noise * view.Noise / (float)kernel.Dot(kernel));
        return new KernelEquations(view.Fft, power, edges.Horizontal, kernel.Width, kernel.Height);
    }

    /// <summary>Improves the kernel in place.</summary>
    public void Solve(Plane kernel, KernelEquations equations)
    {
        using var penalties = Plane.Filled(kernel.Width, kernel.Height, Sparsity);
        equations.SolveNonNegative(kernel, Ridge, penalties, Steps);
        DropHaze(kernel);
        kernel.DropFaint(FaintShare);
        kernel.DropSpecks(schedule.SpeckShare);
    }

    // Noise that survives k ≥ 0 is scattered, and a faint tail is not, so each weight is judged with its neighbours.
    private void DropHaze(Plane kernel)
    {
        using var near = kernel.Gaussian(HazeSigma);
        var least = new Vector<float>(schedule.HazeShare * (float)(near.Dot(kernel) / (kernel.Sum() + double.Epsilon)));
        Span<Vector<float>> weights = kernel.Vectors, density = near.Vectors;
        for (var i = 0; i < weights.Length; i++)
        {
            weights[i] &= Vector.GreaterThan<float>(density[i], least);
        }
    }

    // The target is k∗x plus the residual, each faded apart: fading y itself would bias k, since fading and blurring do not commute.
    // Leaves the sum of conj(X)·target in the edges' horizontal spectrum.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Correlate(Gradients edges, Gradients errors, Spectrum transfer, Plane sumOfPowers)
    {
        Span<Vector<float>> hRe = edges.Horizontal.Re.Vectors, hIm = edges.Horizontal.Im.Vectors;
        Span<Vector<float>> vRe = edges.Vertical.Re.Vectors, vIm = edges.Vertical.Im.Vectors;
        Span<Vector<float>> ehRe = errors.Horizontal.Re.Vectors, ehIm = errors.Horizontal.Im.Vectors;
        Span<Vector<float>> evRe = errors.Vertical.Re.Vectors, evIm = errors.Vertical.Im.Vectors;
        Span<Vector<float>> kRe = transfer.Re.Vectors, kIm = transfer.Im.Vectors;
        Span<Vector<float>> power = sumOfPowers.Vectors, soft = softness.Vectors, ridges = view.Ridges.Vectors;
        var passband = schedule.PassbandDistrust;
        for (var i = 0; i < power.Length; i++)
        {
            var distrust = RidgeDistrust * ridges[i] + passband * (kRe[i] * kRe[i] + kIm[i] * kIm[i]);
            var weight = (1 + RidgeDistrust) * soft[i] / (Vector<float>.One + distrust);
            Vector<float> ar = hRe[i], ai = hIm[i], br = vRe[i], bi = vIm[i], energy = ar * ar + ai * ai + br * br + bi * bi;
            power[i] = weight * soft[i] * energy;
            hRe[i] = weight * (energy * kRe[i] + ar * ehRe[i] + ai * ehIm[i] + br * evRe[i] + bi * evIm[i]);
            hIm[i] = weight * (energy * kIm[i] + ar * ehIm[i] - ai * ehRe[i] + br * evIm[i] - bi * evRe[i]);
        }
    }
}
