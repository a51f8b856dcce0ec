using System.Numerics;
using Deblur.Kernels;
using Deblur.Survey;

namespace Deblur.Search;

/// <summary>Improves a kernel at one scale, by drawing a sketch with it and fitting it to that sketch in turn.</summary>
internal sealed class KernelRefiner : IDisposable
{
    private readonly ScaledWindow _view;
    private readonly Schedule _schedule;
    private readonly EdgeImage _sketch;
    private readonly Plane _softness;

    public KernelRefiner(ScaledWindow view, Schedule schedule)
    {
        (_view, _schedule, _sketch, _softness) = (view, schedule, new EdgeImage(view), view.Laplacian.Clone());
        foreach (ref var value in _softness.Vectors)
        {
            value = Vector<float>.One / (Vector<float>.One + schedule.Softness * value);
        }

        Fit = new KernelFit(view, _softness, schedule);
    }

    public KernelFit Fit { get; }

    public static Plane Improve(Plane start, ScaledWindow view, Schedule schedule, RunContext run)
    {
        using var refiner = new KernelRefiner(view, schedule);
        var kernel = start.Clone();
        for (var round = 0; round < schedule.Rounds; round++)
        {
            run.Report((double)round / schedule.Rounds);
            using var fitted = kernel;
            using var equations = refiner.Sketch(fitted, round, run);
            refiner.Fit.Solve(fitted, equations);
            kernel = fitted.Reframe(fitted.Width, fitted.Height);
        }

        return kernel;
    }

    /// <summary>The first half of a round: draws the sketch with this kernel, and gives the equations for a better one.</summary>
    public KernelEquations Sketch(Plane kernel, int round, RunContext run)
    {
        using var transfer = _view.Fft.Transfer(kernel);
        transfer.Multiply(_softness);
        _sketch.Draw(transfer, EdgeImage.Price(_schedule.WeightIn(round), kernel, _view));
        return Fit.Equations(kernel, transfer, _sketch, run);
    }

    public void Dispose()
    {
        _sketch.Dispose();
        _softness.Dispose();
    }
}
