using System.Numerics;
using System.Runtime.CompilerServices;
using Deblur.Kernels;

namespace Deblur.Methods.Auto;

/// <summary>The kernel that best blurs a sketch's gradients into the view's.</summary>
internal static class KernelFit
{
    private const float StandardArea = 256 * 256;
    private const float FaintShare = 0.01f;
    private const float Smoothness = 0.08f;
    private const float HazeSigma = 0.8f;

    public static void Improve(Plane kernel, Spectrum transfer, View view, Sketch sketch, Plane softness, Schedule schedule)
    {
        using Spectrum horizontal = view.Fft.NewSpectrum(), vertical = view.Fft.NewSpectrum();
        using Spectrum horizontalError = view.Fft.NewSpectrum(), verticalError = view.Fft.NewSpectrum();
        view.TransformGradients(sketch.Edges, horizontal, vertical);
        view.TransformGradients(sketch.Residual, horizontalError, verticalError);
        using var power = view.Laplacian.Like();
        Correlate(horizontal, vertical, horizontalError, verticalError, transfer, softness, schedule.Whitening, power);

        power.AddScaled(view.Laplacian, Smoothness * view.Area * view.Noise * view.Noise / (float)kernel.Dot(kernel));
        using var equations = new KernelEquations(view.Fft, power, horizontal, kernel.Width, kernel.Height);
        var scale = view.Area / StandardArea;
        using var penalties = Plane.Filled(kernel.Width, kernel.Height, schedule.Sparsity * scale);
        equations.SolveNonNegative(kernel, schedule.Ridge * scale, penalties, schedule.Steps);
        DropHaze(kernel, schedule.HazeShare);
        kernel.DropFaint(FaintShare);
        kernel.DropSpecks(schedule.SpeckShare);
    }

    // Noise that survives k ≥ 0 is scattered, and a faint tail is not, so each weight is judged with its neighbours.
    private static void DropHaze(Plane kernel, float share)
    {
        using var near = kernel.Gaussian(HazeSigma);
        var least = new Vector<float>(share * (float)(near.Dot(kernel) / (kernel.Sum() + double.Epsilon)));
        Span<Vector<float>> weights = kernel.Vectors, support = near.Vectors;
        for (var i = 0; i < weights.Length; i++)
        {
            weights[i] &= Vector.GreaterThan<float>(support[i], least);
        }
    }

    // The target is k∗x + the residual, with x and the residual faded apart: fading y itself would bias k, as fading and blurring do not
    // commute. Leaves the sum of conj(X)·target in the first spectrum.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Correlate(Spectrum horizontal, Spectrum vertical, Spectrum horizontalError, Spectrum verticalError, Spectrum transfer, Plane softness, float whitening, Plane sumOfPowers)
    {
        Span<Vector<float>> hRe = horizontal.Re.Vectors, hIm = horizontal.Im.Vectors, vRe = vertical.Re.Vectors, vIm = vertical.Im.Vectors;
        Span<Vector<float>> ehRe = horizontalError.Re.Vectors, ehIm = horizontalError.Im.Vectors;
        Span<Vector<float>> evRe = verticalError.Re.Vectors, evIm = verticalError.Im.Vectors;
        Span<Vector<float>> kRe = transfer.Re.Vectors, kIm = transfer.Im.Vectors, power = sumOfPowers.Vectors, soft = softness.Vectors;
        for (var i = 0; i < power.Length; i++)
        {
            // The residual is mostly blurred texture, so it is the louder where the kernel passes more.
            var weight = soft[i] / (Vector<float>.One + whitening * (kRe[i] * kRe[i] + kIm[i] * kIm[i]));
            Vector<float> ar = hRe[i], ai = hIm[i], br = vRe[i], bi = vIm[i], energy = ar * ar + ai * ai + br * br + bi * bi;
            power[i] = weight * soft[i] * energy;
            hRe[i] = weight * (energy * kRe[i] + ar * ehRe[i] + ai * ehIm[i] + br * evRe[i] + bi * evIm[i]);
            hIm[i] = weight * (energy * kIm[i] + ar * ehIm[i] - ai * ehRe[i] + br * evIm[i] - bi * evRe[i]);
        }
    }
}
