using Deblur.Evidence;
using Deblur.Kernels;
using Deblur.Survey;

namespace Deblur.Search;

/// <summary>
/// The best kernel at the finest scale that still shows the blur, and the best line or disc that was proposed on the way.
/// </summary>
internal sealed record SearchResult(Plane Kernel, double Scale, Plane? Proposal) : IDisposable
{
    /// <summary>The best kernel at each level.</summary>
    public required IReadOnlyDictionary<int, Kernel> Leaders { get; init; }

    /// <summary>A kernel that is known already, as if a search had ended at it.</summary>
    public static SearchResult Of(Kernel kernel)
    {
        var weights = kernel.ToPlane();
        weights.DropFaint(KernelFit.FaintShare);
        return new SearchResult(weights, 1, null) { Leaders = new Dictionary<int, Kernel> { [0] = kernel } };
    }

    public void Dispose()
    {
        Kernel.Dispose();
        Proposal?.Dispose();
    }
}

/// <summary>
/// Finds a kernel of unknown size. One estimate is chaotic, and succeeds only if it starts at a scale where the blur spans a few pixels.
/// So new candidates start at every scale, from coarse to fine, and only the best few go on to the next.
/// </summary>
internal sealed class KernelSearch(Pyramid pyramid, Light light, KernelWindow window, Schedule schedule, Stages stages)
{
    // In pixels of its scale: the side of the plane that holds a new candidate.
    private const int NewbornSize = 11;

    // In pixels of its scale: the length of blur that a new candidate finds best. This sets the coarsest scale.
    private const int NewbornSpan = 6;

    // In pixels: the deviation of the Gaussian that a new candidate starts as. One that starts as a point tends to stay a point.
    public const double NewbornSigma = 1.2;

    // In pixels. A smaller kernel is dropped, since the next scale's new candidate is as good a start.
    private const int LeastSurvivingExtent = 5;

    // The number of candidates that go on from a coarse scale, where they are cheap, and from a fine one.
    private const int CoarseSurvivors = 3, FineSurvivors = 2;

    // The scales up to this level count as fine. Level 0 is the full size, and each further one is smaller by a factor of √2.
    private const int FineLevels = 2;

    // A candidate is dropped if its accumulated score is this far behind a better one's.
    private const double MostLag = 0.08;

    // At levels coarser than this, a view holds too few edges to tell a long kernel from its pieces.
    private const int DoubtfulLevel = 4;

    // The number of candidates that a persistent search keeps at those levels.
    private const int DoubtfulSurvivors = 6;

    // A long path often comes out too short at a coarse scale, and then keeps that length. So a persistent search also starts from the
    // kernel with the best phase, enlarged by this factor.
    private const double Stretch = 1.2;

    // In pixels: the least shorter side of the picture at the coarsest scale.
    private const int LeastViewSide = 36;

    // The side of the view in which kernels are estimated is the larger of these two: in pixels, and in kernel sizes.
    private const int ViewSide = 352, ViewSideInKernels = 5;

    // In pixels: a view is padded for a kernel of at least this size.
    private const int LeastViewKernel = 15;

    // In pixels: the least extents of a kernel that counts as long, and as short. A smaller one never settles the search.
    private const int LongExtent = 14, ShortExtent = 7;

    // The scores above which a long and a short kernel settle the search. No new candidates start after that.
    private const double SettledMerit = 0.09, SettledShortMerit = 0.11;

    // In a settled search, a shape from the cepstrum is refined only if it has this share of the leader's score.
    private const double ChallengerShare = 0.8;

    // Replaces MostLag at the fine scales of a settled search.
    private const double MostFineLag = 0.02;

    // The search ends when a large kernel's spectral score falls under this share of its peak. Finer scales would add only noise.
    private const double FadedShare = 0.88;

    // It goes on if the score falls under this share too, since such a kernel was never right.
    private const double CollapsedShare = 0.35;

    // In pixels: the least extent of a kernel that counts as large for that.
    private const int FadedExtent = 25;

    private static readonly double LevelStep = Math.Sqrt(2);

    private (Plane Shape, double Scale, double Merit)? _proposal;

    public SearchResult Run(RunContext run)
    {
        var level = (int)Math.Max(0, Math.Min(
            LevelOf((double)NewbornSpan / window.Largest),
            Math.Log((double)pyramid.ShorterSide / LeastViewSide, LevelStep)));
        List<Candidate> population = [];
        Dictionary<int, Kernel> leaders = [];
        for (var peak = 0.0; ; level--)
        {
            var improved = Advance(population, ScaleOf(level), run.Part(ScaleOf(level + 1), ScaleOf(level)));
            population = Survivors(improved, level);
            if (population is not [var leader, ..])
            {
                continue;
            }

            leaders[level] = leader.Kernel.Finish();
            peak = Math.Max(peak, leader.Merit.Spectral);
            if (level == 0 || HasFaded(leader, peak))
            {
                break;
            }
        }

        population.Skip(1).ToList().ForEach(loser => loser.Kernel.Dispose());
        using var shape = _proposal?.Shape;
        var scale = ScaleOf(level);
        return new SearchResult(
            population[0].Kernel, scale, _proposal is var (best, from, _) ? window.At(scale).Fit(best, scale / from) : null)
        {
            Leaders = leaders,
        };
    }

    private static bool IsSettled(Candidate leader) =>
        leader.Kernel.Extent() is >= ShortExtent and var extent
        && leader.Merit.Total > (extent >= LongExtent ? SettledMerit : SettledShortMerit);

    public static double ScaleOf(int level) => Math.Pow(LevelStep, -level);

    public static int LevelOf(double scale) => (int)Math.Round(-Math.Log(scale, LevelStep));

    // Evidence that has collapsed, not just faded, belonged to a kernel that was never right.
    private static bool HasFaded(Candidate leader, double peak) =>
        peak > SettledMerit && leader.Kernel.Extent() >= FadedExtent && leader.Merit.Spectral / peak is > CollapsedShare and < FadedShare;

    private List<Candidate> Survivors(Candidate[] candidates, int level)
    {
        var isFine = level <= FineLevels;
        var count = !stages.HasFlag(Stages.Rivals) ? 1
            : isFine ? FineSurvivors
            : schedule.IsPersistent && level > DoubtfulLevel ? DoubtfulSurvivors
            : CoarseSurvivors;
        return Candidates.Select(
            candidates, count, level == 0 ? 0 : LeastSurvivingExtent, leader => isFine && IsSettled(leader) ? MostFineLag : MostLag);
    }

    private Candidate[] Advance(List<Candidate> survivors, double scale, RunContext run)
    {
        var windows = window.At(scale);
        var settled = survivors is [var leader, ..] && IsSettled(leader);
        var starts = survivors.ConvertAll(survivor => survivor with { Kernel = windows.Fit(survivor.Kernel, LevelStep) });
        if (schedule.IsPersistent && LevelOf(scale) >= FineLevels && survivors.MaxBy(survivor => survivor.Merit.Phase) is { } truest)
        {
            starts.Add(truest with { Kernel = windows.Fit(truest.Kernel, LevelStep * Stretch) });
        }

        survivors.ForEach(survivor => survivor.Kernel.Dispose());

        var size = starts.Select(start => Math.Max(start.Kernel.Width, start.Kernel.Height))
            .Append(Math.Min(windows.Largest, LeastViewKernel)).Max();
        using var view = pyramid.View(scale, light, Math.Max(ViewSide, ViewSideInKernels * size), size);
        if (!settled)
        {
            using var blob = KernelShapes.Gaussian(NewbornSigma);
            starts.Add(new Candidate(blob.Reframe(Math.Min(NewbornSize, windows.Largest), Math.Min(NewbornSize, windows.Largest))));
        }

        // The judge and the proposal are the first piece of work, so that the other starts need not wait for them.
        var scorer = new Lazy<KernelScorer>(() => new KernelScorer(view, run));
        var challenge = settled ? ChallengerShare * survivors[0].Merit.Total : double.MinValue;
        var improved = run.Map<Candidate?, Candidate?>([null, .. starts], (start, part) =>
            (start ?? Propose(view, scale, scorer.Value, challenge)) is { } from ? Improve(from, part) : null);
        scorer.Value.Dispose();
        return [.. improved.OfType<Candidate>()];

        Candidate Improve(Candidate start, RunContext part)
        {
            using var from = start.Kernel;
            var isBrief = scale == 1 || (settled && !schedule.IsPersistent);
            var kernel = KernelRefiner.Improve(from, view, isBrief ? Schedule.BriefSearch : schedule, part);
            return start.Succeeded(kernel, scorer.Value.Score(kernel));
        }
    }

    private Candidate? Propose(EstimationView view, double scale, KernelScorer scorer, double leastMerit)
    {
        var windows = window.At(scale);
        using var proposal = stages.HasFlag(Stages.Proposals) ? CepstralProposal.Propose(view, windows.Largest) : null;
        if (proposal is null)
        {
            return null;
        }

        var merit = scorer.Score(proposal).Total;
        if (_proposal is null || merit > _proposal.Value.Merit)
        {
            _proposal?.Shape.Dispose();
            _proposal = (proposal.Clone(), scale, merit);
        }

        return merit > leastMerit ? new Candidate(windows.Fit(proposal)) : null;
    }
}
