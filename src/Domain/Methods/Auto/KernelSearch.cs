using Deblur.Kernels;

namespace Deblur.Methods.Auto;

/// <summary>A kernel and how well it does at this scale, and over all so far.</summary>
internal sealed record Candidate(Plane Kernel, Merit Merit = default, double Standing = 0);

/// <summary>The best kernel at the finest scale that still shows the blur, and the best line or disc that was proposed on the way.</summary>
internal sealed record SearchResult(Plane Kernel, double Scale, Plane? Proposal);

/// <summary>
/// Finds a kernel of unknown size. One estimate is chaotic, and succeeds only if it starts at a scale where the blur spans a few pixels.
/// So new candidates start at every scale, from coarse to fine, and only the best few go on to the next.
/// </summary>
internal sealed class KernelSearch(Pyramid pyramid, Light light, int largestKernel)
{
    private const int NewbornSize = 11;
    private const double NewbornSigma = 1.2;
    private const int NewbornSpan = 6;
    private const int LeastWindow = 7;
    private const int TrivialExtent = 4;
    private const int LeastViewKernel = 15;
    private const int Margin = 6;
    private const int LeastViewSide = 36;
    private const int ViewSide = 352;
    private const int ViewSideInKernels = 5;
    private const int Survivors = 3;
    private const int FineSurvivors = 2;
    private const double SameKernel = 0.95;
    private const double FadedShare = 0.7;
    private const int FadedExtent = 25;
    private const double Memory = 0.4;
    private const double Hopeless = 0.08;

    // Once a kernel this large does this well, a start that is finer still cannot be the answer.
    private const int SettledExtent = 14;
    private const double SettledMerit = 0.09;

    private static readonly double LevelStep = Math.Sqrt(2);

    private (Plane Shape, double Scale, double Merit)? _proposal;

    public SearchResult Run(Work work)
    {
        var coarsest = (int)Math.Max(0, Math.Min(
            Math.Round(Math.Log(largestKernel / (double)NewbornSpan, LevelStep)), Math.Log((double)pyramid.ShorterSide / LeastViewSide, LevelStep)));
        List<Candidate> population = [];
        var (level, peak) = (coarsest, 0.0);
        for (; ; level--)
        {
            population = Advance(population, level, work.Part(Math.Pow(LevelStep, -level - 1), Math.Pow(LevelStep, -level)));
            var merit = population.Count > 0 ? population[0].Merit.Spectral : 0;
            peak = Math.Max(peak, merit);
            if (level == 0 || (peak > SettledMerit && merit < FadedShare * peak && merit > FadedShare * peak / 2 && population[0].Kernel.Extent() >= FadedExtent))
            {
                break;
            }
        }

        population.Skip(1).ToList().ForEach(loser => loser.Kernel.Dispose());
        var scale = Math.Pow(LevelStep, -level);
        return new SearchResult(population[0].Kernel, scale, _proposal is var (shape, from, _) ? Frame(shape, scale / from, largestKernel) : null);
    }

    private List<Candidate> Advance(List<Candidate> survivors, int level, Work work)
    {
        var scale = Math.Pow(LevelStep, -level);
        var largest = Math.Max(3, (int)Math.Ceiling(largestKernel * scale) | 1);
        var settled = survivors.Count > 0 && survivors[0].Merit.Total > SettledMerit && survivors[0].Kernel.Extent() >= SettledExtent;
        var starts = survivors.Select(survivor => survivor with { Kernel = Enlarge(survivor.Kernel, largest) }).ToList();
        var size = starts.Select(start => Math.Max(start.Kernel.Width, start.Kernel.Height)).Append(Math.Min(largest, LeastViewKernel)).Max();
        using var view = pyramid.View(scale, light, Math.Max(ViewSide, ViewSideInKernels * size), size);
        using var judge = new Judge(view);
        if (!settled)
        {
            using var blob = KernelShapes.Gaussian(NewbornSigma);
            starts.Add(new Candidate(blob.Reframe(Math.Min(NewbornSize, largest), Math.Min(NewbornSize, largest))));
            if (Cepstrum.Propose(view, largest) is { } proposal)
            {
                if (judge.Score(proposal).Total is var merit && !(merit < _proposal?.Merit))
                {
                    _proposal?.Shape.Dispose();
                    _proposal = (proposal.Clone(), scale, merit);
                }

                starts.Add(new Candidate(Frame(proposal, 1, largest)));
            }
        }

        var improved = work.Map(starts, (start, part) =>
        {
            using var from = start.Kernel;
            var kernel = Alternation.Improve(from, view, Schedule.Search, part);
            var merit = judge.Score(kernel);
            return new Candidate(kernel, merit, merit.Total + Memory * Math.Max(0, start.Standing));
        });
        return Select(improved, level);
    }

    private static List<Candidate> Select(Candidate[] candidates, int level)
    {
        var kept = new List<Candidate>();
        var room = level == 0 ? 1 : level <= 2 ? FineSurvivors : Survivors;
        foreach (var candidate in candidates.OrderByDescending(candidate => candidate.Standing))
        {
            // The next scale's newborn stands in for a kernel that is still next to no blur.
            if (kept.Count < room
                && (level == 0 || candidate.Kernel.Extent() > TrivialExtent)
                && kept.All(better => better.Standing - candidate.Standing < Hopeless && KernelSimilarity.Of(better.Kernel, candidate.Kernel) < SameKernel))
            {
                kept.Add(candidate);
            }
            else
            {
                candidate.Kernel.Dispose();
            }
        }

        return kept;
    }

    private static Plane Enlarge(Plane kernel, int largest) => Frame(kernel, LevelStep, largest);

    /// <summary>Replaces a kernel with a scaled one, in a window that leaves it room to grow.</summary>
    public static Plane Frame(Plane kernel, double factor, int largest, double room = 1)
    {
        using (kernel)
        {
            var box = kernel.Support();
            int width = Side(box.Width, box.Height), height = Side(box.Height, box.Width);
            return factor == 1 ? kernel.Reframe(width, height) : kernel.Rescale(factor, width, height);
        }

        int Side(int along, int across) => Math.Min(largest, Math.Max(LeastWindow, (int)(room * factor * Math.Max(along, across * 2 / 3) + Margin) | 1));
    }
}
