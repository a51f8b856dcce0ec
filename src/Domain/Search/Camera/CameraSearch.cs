using Deblur.Blurs;
using Deblur.Evidence;
using Deblur.Kernels;
using Deblur.Survey;

namespace Deblur.Search;

/// <summary>
/// Finds the path of a turning camera, from coarse to fine. As in <see cref="KernelSearch"/>, new candidates start at each coarse scale: a
/// blob, and the best one kernel, which is right somewhere in the frame.
/// </summary>
internal sealed class CameraSearch(Pyramid pyramid, Lens lens, Light light, SearchResult uniform)
{
    // Counted from the finest level that shows the blur.
    private const int FirstLevel = 4, OutlineLevel = 2;

    private const double BlobRoll = 1, KernelRoll = 0.7;
    private const int Survivors = 2;

    private readonly int _finest = uniform.Leaders.Keys.Min(), _coarsest = uniform.Leaders.Keys.Max();
    private (CameraPath Path, Merit Merit, double Standing)[] _survivors = [];

    private int Outlined => Math.Min(_coarsest, _finest + OutlineLevel);

    /// <summary>The cheap part: the best path at half of the final scale, its merit, and that of one kernel in the same views.</summary>
    /// <param name="rival">That kernel.</param>
    /// <param name="briefly">Whether it is probably right, so that the only question is whether roll improves it.</param>
    /// <param name="run">Progress and cores.</param>
    public (CameraPath Path, Merit Merit, Merit Rival) Outline(Kernel rival, bool briefly, RunContext run)
    {
        var first = Math.Min(_coarsest, briefly ? Outlined + 1 : _finest + FirstLevel);
        Merit? merit = null;
        for (var level = first; level >= Outlined; level--)
        {
            var newborns = briefly ? Newborns(level).Take(level == first ? 1 : 0) : Newborns(level);
            merit = Advance(level, newborns, level == Outlined ? rival : null, run.Step(first - level, first - Outlined + 1));
        }

        return (_survivors[0].Path, _survivors[0].Merit, merit!.Value);
    }

    /// <summary>Takes the outline to the final scale, where the polish follows.</summary>
    public CameraPath Complete(RunContext run)
    {
        for (var level = Outlined - 1; level >= _finest; level--)
        {
            Advance(level, level > _finest ? Newborns(level) : [], null, run.Step(Outlined - 1 - level, Outlined - _finest));
        }

        return _survivors[0].Path;
    }

    // Returns the merit of the rival, if there is one.
    private Merit? Advance(int level, IEnumerable<CameraPath> newborns, Kernel? rival, RunContext run)
    {
        var scale = KernelSearch.ScaleOf(level);
        (CameraPath Path, double Standing)[] starts =
            [.. _survivors.Select(old => (old.Path.At(scale), old.Standing)), .. newborns.Select(path => (path, 0.0))];
        using var mosaic = pyramid.Mosaic(scale, light, starts.Max(start => start.Path.KernelSize()));
        using var scorer = new MosaicScorer(mosaic, run);
        var improved = run.Map(starts, (start, part) =>
        {
            var path = PathRefiner.Improve(start.Path, mosaic, Schedule.PathSearch, part);
            var merit = scorer.Score(path.KernelAt);
            return (Path: path, Merit: merit, Standing: Candidate.StandingAfter(start.Standing, merit));
        });
        _survivors = [.. improved.OrderByDescending(candidate => candidate.Standing).Take(level > Outlined ? Survivors : 1)];
        return rival is null ? null : scorer.Score(rival, scale);
    }

    private IEnumerable<CameraPath> Newborns(int level)
    {
        if (uniform.Leaders.TryGetValue(level, out var leader))
        {
            using var kernel = leader.ToPlane();
            yield return new CameraPath(PoseCloud.Of(kernel, KernelRoll), lens, KernelSearch.ScaleOf(level));
        }

        using var blob = KernelShapes.Gaussian(KernelSearch.NewbornSigma);
        yield return new CameraPath(PoseCloud.Of(blob, BlobRoll), lens, KernelSearch.ScaleOf(level));
    }
}
