using System.Numerics;
using Deblur.Kernels;
using Deblur.Survey;

namespace Deblur.Search;

/// <summary>
/// Refines a kernel at one scale by alternating minimisation (Cho and Lee 2009). Each round estimates an <see cref="EdgeImage"/> with the
/// current kernel, and then fits a new kernel to it. Learned rounds (<see cref="LearnedRound"/>) come first because they find the shape
/// from a poor start; plain rounds then make the weights accurate.
/// </summary>
internal sealed class KernelRefiner(EstimationView view, Schedule schedule) : IDisposable
{
    // The refinement has converged when a plain round's squared change ‖Δk‖² is below this fraction of ‖k‖².
    private const double Tolerance = 1e-4;

    private readonly EdgeImage _sketch = new(view);
    private readonly Plane _softness = Softness(view, schedule);

    public static Plane Improve(Plane start, EstimationView view, Schedule schedule, RunContext run)
    {
        using var refiner = new KernelRefiner(view, schedule);
        var kernel = start.Clone();
        var cycles = schedule.CyclesIn(view);
        for (var cycle = 0; cycle < cycles; cycle++)
        {
            if (refiner.Cycle(kernel, run.Step(cycle, cycles)).Reason == StopReason.Converged)
            {
                break;
            }
        }

        return kernel;
    }

    /// <summary>
    /// The first half of a round: estimates the edge image with this kernel, and returns the normal equations for the next kernel.
    /// </summary>
    public KernelEquations Sketch(Plane kernel, int round, RunContext run)
    {
        using var transfer = view.Fft.Transfer(kernel);
        if (schedule.IsLearned(round))
        {
            return LearnedRound.Equations(kernel, transfer, view, _sketch, run);
        }

        transfer.Multiply(_softness);
        _sketch.Draw(transfer, EdgeImage.Price(schedule.WeightIn(round), kernel, view));
        var gradients = run.Both(() => view.GradientsOf(_sketch.Edges), () => view.GradientsOf(_sketch.Residual));
        using Gradients edges = gradients.Item1, errors = gradients.Item2;
        return new KernelFit(view, schedule.Prior).Equations(kernel, transfer, _softness, edges, errors);
    }

    public void Dispose()
    {
        _sketch.Dispose();
        _softness.Dispose();
    }

    // The frequency response 1 / (1 + Softness·L) of the scene's own edge softness, where L is the Laplacian's. The edge image has ideal
    // steps, so without this factor the kernel would absorb that softness.
    private static Plane Softness(EstimationView view, Schedule schedule)
    {
        var response = view.Laplacian.Clone();
        foreach (ref var value in response.Vectors)
        {
            value = Vector<float>.One / (Vector<float>.One + schedule.Softness * value);
        }

        return response;
    }

    private Convergence Cycle(Plane kernel, RunContext run)
    {
        for (var round = 0; round < schedule.AllRounds; round++)
        {
            run.Report((double)round / schedule.AllRounds);
            using var before = kernel.Clone();
            using var equations = Sketch(kernel, round, run);
            if (schedule.IsLearned(round))
            {
                LearnedRound.Solve(kernel, equations, view, run);
            }
            else
            {
                new KernelFit(view, schedule.Prior).Solve(kernel, equations);
            }

            kernel.DropFaint(KernelFit.FaintShare);
            kernel.DropSpecks(schedule.Prior.SpeckShare);
            before.AddScaled(kernel, -1);
            using var centred = kernel.Reframe(kernel.Width, kernel.Height);
            centred.Values.CopyTo(kernel.Values);
            if (!schedule.IsLearned(round) && before.Dot(before) < Tolerance * kernel.Dot(kernel))
            {
                return new Convergence(round + 1, StopReason.Converged);
            }
        }

        return new Convergence(schedule.AllRounds, StopReason.OutOfSteps);
    }
}
