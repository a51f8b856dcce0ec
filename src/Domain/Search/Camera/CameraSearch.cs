using System.Numerics;
using Deblur.Blurs;
using Deblur.Evidence;
using Deblur.Kernels;
using Deblur.Survey;

namespace Deblur.Search;

/// <summary>
/// Finds the path of a turning camera, from coarse to fine. As in <see cref="KernelSearch"/>, new candidates start at each scale until
/// the path has shown itself: the best one kernel, which is right somewhere in the frame, the map's steady turn, and a blob.
/// </summary>
internal sealed class CameraSearch(Pyramid pyramid, Lens lens, Light light, Schedule schedule, SearchResult uniform, Vector3 turn)
{
    // The level at which the search starts, counted from the finest that shows the blur. Two levels halve the side.
    private const int FirstLevel = 4;

    // The level at which the outline ends, counted in the same way.
    private const int OutlineLevel = 2;

    // In pixels: the search starts in a copy with at most this shorter side, since one window of a larger can miss most of the blur.
    private const int FirstSide = 200;

    // In steps of the poses' grid: the deviation of the roll in a path that starts as a blob, and in one that starts as a kernel.
    private const double BlobRoll = 1, KernelRoll = 0.7;

    // The number of paths that go on from each scale of the outline.
    private const int Survivors = 2;

    // No new candidates start once the best path has kernels of this many pixels, and its spectral score exceeds SettledGain.
    private const int SettledSize = 14;
    private const double SettledGain = 0.06;

    private readonly int _finest = uniform.Leaders.Keys.Min(), _coarsest = uniform.Leaders.Keys.Max();
    private (CameraPath Path, Merit Merit, double Standing)[] _survivors = [];

    public CameraPath Path => _survivors[0].Path;

    public Merit Merit => _survivors[0].Merit;

    private int Outlined => Math.Min(_coarsest, _finest + OutlineLevel);

    private bool IsSettled => _survivors.Length > 0 && Merit.Spectral > SettledGain && Path.KernelSize() >= SettledSize;

    /// <summary>The cheap part: finds the path at half of the final scale, and returns the merit of one kernel in the same views.</summary>
    /// <param name="rival">That kernel.</param>
    /// <param name="run">Progress and cores.</param>
    public Merit Outline(Kernel rival, RunContext run)
    {
        var thorough = Math.Max(_finest + FirstLevel, KernelSearch.LevelOf((double)FirstSide / pyramid.ShorterSide));
        var first = Math.Min(_coarsest, thorough);
        Merit? merit = null;
        for (var level = first; level >= Outlined; level--)
        {
            merit = Advance(level, hasNewborn: true, level == Outlined ? rival : null, run.Step(first - level, first - Outlined + 1));
        }

        return merit!.Value;
    }

    /// <summary>Takes the outline to the final scale, where the polish follows.</summary>
    public CameraPath Complete(RunContext run)
    {
        for (var level = Outlined - 1; level >= _finest; level--)
        {
            Advance(level, hasNewborn: level > _finest, null, run.Step(Outlined - 1 - level, Outlined - _finest));
        }

        return Path;
    }

    // Returns the merit of the rival, if there is one.
    private Merit? Advance(int level, bool hasNewborn, Kernel? rival, RunContext run)
    {
        var scale = KernelSearch.ScaleOf(level);
        List<(CameraPath Path, double Standing)> starts = [.. _survivors.Select(old => (old.Path.At(scale), old.Standing))];
        if (hasNewborn && !IsSettled)
        {
            // A blob is worth its time only at the coarse scales.
            starts.AddRange(Newborns(level).Take(level > Outlined ? 3 : 2).Select(path => (path, 0.0)));
        }

        using var views = pyramid.ViewGrid(scale, light, starts.Max(start => start.Path.KernelSize()));
        using var scorer = new ViewGridScorer(views, run);
        var improved = run.Map(starts, (start, part) =>
        {
            var path = PathRefiner.Improve(start.Path, views, schedule, part);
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

        yield return CameraPath.Along(turn, lens, KernelSearch.ScaleOf(level));
        using var blob = KernelShapes.Gaussian(KernelSearch.NewbornSigma);
        yield return new CameraPath(PoseCloud.Of(blob, BlobRoll), lens, KernelSearch.ScaleOf(level));
    }
}
