using Deblur.Evidence;
using Deblur.Kernels;

namespace Deblur.Search;

/// <summary>A kernel, how well it does at this scale, and how well at all scales so far.</summary>
internal sealed record Candidate(Plane Kernel, Merit Merit = default, double Standing = 0)
{
    // A long blur shows best at coarse scales, and must not lose to a short one that fits only the finest detail.
    private const double Memory = 0.4;

    public Candidate Succeeded(Plane kernel, Merit merit) => new(kernel, merit, StandingAfter(Standing, merit));

    public static double StandingAfter(double earlier, Merit merit) => merit.Total + Memory * Math.Max(0, earlier);
}

/// <summary>Chooses the candidates that go on to the next scale.</summary>
internal static class Candidates
{
    private const double SameKernel = 0.95;

    /// <summary>The best few that differ, best first. The rest are disposed of.</summary>
    /// <param name="candidates">In any order.</param>
    /// <param name="count">The most that go on.</param>
    /// <param name="leastExtent">What each must span.</param>
    /// <param name="mostLag">How far another's standing may be behind a better one's.</param>
    public static List<Candidate> Select(IEnumerable<Candidate> candidates, int count, int leastExtent, Func<Candidate, double> mostLag)
    {
        var kept = new List<Candidate>();
        foreach (var candidate in candidates.OrderByDescending(candidate => candidate.Standing))
        {
            if (kept.Count < count && candidate.Kernel.Extent() >= leastExtent && kept.All(better => IsRival(candidate, better)))
            {
                kept.Add(candidate);
            }
            else
            {
                candidate.Kernel.Dispose();
            }
        }

        return kept;

        bool IsRival(Candidate candidate, Candidate better) =>
            better.Standing - candidate.Standing < mostLag(better) && KernelSimilarity.Of(better.Kernel, candidate.Kernel) < SameKernel;
    }
}
