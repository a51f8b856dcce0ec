using System.Numerics;
using Deblur.Kernels;
using Deblur.Survey;

namespace Deblur.Search;

/// <summary>
/// Improves a kernel at one scale, by drawing a sketch with it and fitting it to that sketch in turn (Cho and Lee 2009). Learned rounds
/// find a kernel's shape from afar, and plain ones get its weights right, so the learned come first.
/// </summary>
internal sealed class KernelRefiner(ScaledWindow view, Schedule schedule) : IDisposable
{
    // A round that changes the kernel by less than this, in squares, leaves the next nothing to do.
    private const double Tolerance = 1e-4;

    private readonly EdgeImage _sketch = new(view);
    private readonly Plane _softness = Softness(view, schedule);

    public static Plane Improve(Plane start, ScaledWindow view, Schedule schedule, RunContext run)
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

    /// <summary>The first half of a round: draws the sketch with this kernel, and gives the equations for a better one.</summary>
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

    // The response of the scene's own softness, which lies between the sketch and the kernel.
    private static Plane Softness(ScaledWindow view, Schedule schedule)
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
