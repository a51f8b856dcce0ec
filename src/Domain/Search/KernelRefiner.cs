using System.Numerics;
using Deblur.Kernels;
using Deblur.Survey;

namespace Deblur.Search;

/// <summary>Improves a kernel at one scale, by drawing a sketch with it and fitting it to that sketch in turn.</summary>
internal static class KernelRefiner
{
    // A kernel with more energy than this is next to a point, and pricing edges by it would leave none.
    private const float MostEnergy = 0.15f;

    // The least price of an edge, for each unit of the noise's variance.
    private const float WeightPerVariance = 3f;

    public static Plane Improve(Plane start, ScaledWindow view, Schedule schedule, RunContext run)
    {
        using var sketch = new EdgeImage(view);
        using var softness = view.Laplacian.Clone();
        foreach (ref var value in softness.Vectors)
        {
            value = Vector<float>.One / (Vector<float>.One + schedule.Softness * value);
        }

        var fit = new KernelFit(view, softness, schedule);
        var kernel = start.Clone();
        for (var round = 0; round < schedule.Rounds; round++)
        {
            run.Report((double)round / schedule.Rounds);
            using var transfer = view.Fft.Transfer(kernel);
            transfer.Multiply(softness);

            // A blurred edge's energy is in proportion to the kernel's, so the price of an edge is too.
            var weight = schedule.FirstWeight * MathF.Pow(schedule.LastWeight / schedule.FirstWeight, round / Math.Max(1, schedule.Rounds - 1f));
            weight *= Math.Min(MostEnergy, (float)kernel.Dot(kernel));
            sketch.Draw(transfer, Math.Max(weight, WeightPerVariance * view.Noise * view.Noise));
            using var fitted = kernel;
            fit.Improve(fitted, transfer, sketch, run);
            kernel = fitted.Reframe(fitted.Width, fitted.Height);
        }

        return kernel;
    }
}
