using Deblur.Kernels;
using Deblur.Survey;

namespace Deblur.Evidence;

/// <summary>
/// Scores a blur that varies: its kernel in each view of a mosaic, and the mean of those by how much each view has to say.
/// </summary>
internal sealed class MosaicScorer(Mosaic mosaic, RunContext run) : IDisposable
{
    private readonly Dictionary<ScaledWindow, KernelScorer> _scorers =
        run.Map(mosaic.Views, (view, _) => (view, new KernelScorer(view, run))).ToDictionary();

    public Mosaic Mosaic => mosaic;

    /// <summary>A measure of each view's kernel, once that is scored.</summary>
    public T[] Each<T>(KernelSource kernelAt, Func<ScoredKernel, ScaledWindow, T> measure) =>
        mosaic.Each(kernelAt, (kernel, view) => measure(new ScoredKernel(kernel, _scorers[view]), view), run);

    public Merit Score(KernelSource kernelAt)
    {
        var merits = Each(kernelAt, (scored, _) => scored.Merit);
        return new Merit(
            mosaic.Mean(merits, merit => merit.Spectral),
            mosaic.Mean(merits, merit => merit.Phase),
            (int)mosaic.Mean(merits, merit => merit.Weights));
    }

    /// <summary>That of one kernel, which is given at the picture's own scale.</summary>
    public Merit Score(Kernel kernel, double scale)
    {
        using var scaled = kernel.ScaledBy(scale);
        return Score(_ => scaled.Clone());
    }

    public void Dispose() => _scorers.Values.ToList().ForEach(scorer => scorer.Dispose());
}
