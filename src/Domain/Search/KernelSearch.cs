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
    // A newborn is a blob, since a point tends to stay one. It suits a blur of about NewbornSpan pixels.
    private const int NewbornSize = 11, NewbornSpan = 6;
    public const double NewbornSigma = 1.2;

    // The next scale's newborn stands in for a kernel smaller than this.
    private const int LeastSurvivingExtent = 5;

    // Coarse scales are cheap, so more candidates go on from them.
    private const int CoarseSurvivors = 3, FineSurvivors = 2, FineLevels = 2;
    private const double MostLag = 0.08;

    // Beyond this level a view holds too few edges to tell a long kernel from its pieces, so a persistent search keeps this many.
    private const int DoubtfulLevel = 4, DoubtfulSurvivors = 6;

    // A long path often comes out too short at a coarse scale, and then keeps that length. So a persistent search also starts from the
    // kernel with the best phase, enlarged by this factor.
    private const double Stretch = 1.2;

    private const int LeastViewSide = 36, ViewSide = 352, ViewSideInKernels = 5, LeastViewKernel = 15;

    // Once a long kernel does this well, or a short one better still, a start that is finer cannot be the answer, unless it is a proposal
    // with this share of its merit. At the fine scales, nor can a rival that is this far behind.
    private const int LongExtent = 14, ShortExtent = 7;
    private const double SettledMerit = 0.09, SettledShortMerit = 0.11, ChallengerShare = 0.8, MostFineLag = 0.02;

    // When a large kernel's evidence has fallen to this share of its peak, finer scales would add only noise.
    private const double FadedShare = 0.88, CollapsedShare = 0.35;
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
