using Deblur.Kernels;
using Deblur.Survey;

namespace Deblur.Evidence;

/// <summary>
/// Scores a spatially varying blur. Each view of a grid scores the local kernel, and the scores are averaged with the weights of
/// <see cref="Survey.ViewGrid.Mean{T}"/>.
/// </summary>
internal sealed class ViewGridScorer(ViewGrid views, RunContext run) : IDisposable
{
    private readonly Dictionary<EstimationView, KernelScorer> _scorers =
        run.Map(views.Views, (view, _) => (view, new KernelScorer(view, run))).ToDictionary();

    public ViewGrid ViewGrid => views;

    /// <summary>Scores each view's local kernel, and returns the result of <paramref name="measure"/> for each.</summary>
    public T[] Each<T>(KernelSource kernelAt, Func<ScoredKernel, EstimationView, T> measure) =>
        views.Each(kernelAt, (kernel, view) => measure(new ScoredKernel(kernel, _scorers[view]), view), run);

    public Merit Score(KernelSource kernelAt)
    {
        var merits = Each(kernelAt, (scored, _) => scored.Merit);
        return new Merit(
            views.Mean(merits, merit => merit.Spectral),
            views.Mean(merits, merit => merit.Phase),
            (int)views.Mean(merits, merit => merit.Weights));
    }

    /// <summary>
    /// Scores one uniform kernel in every view. The kernel is given at full resolution, and <paramref name="scale"/> is the grid's.
    /// </summary>
    public Merit Score(Kernel kernel, double scale)
    {
        using var scaled = kernel.ScaledBy(scale);
        return Score(_ => scaled.Clone());
    }

    public void Dispose() => _scorers.Values.ToList().ForEach(scorer => scorer.Dispose());
}
