using Deblur.Evidence;
using Deblur.Kernels;

namespace Deblur.Search;

/// <summary>
/// A kernel in the coarse-to-fine search, with its scores at the current scale (Merit) and its score accumulated over all scales so far
/// (Standing).
/// </summary>
internal sealed record Candidate(Plane Kernel, Merit Merit = default, double Standing = 0)
{
    // The fraction of the accumulated score that is carried to the next scale. A long blur scores best at coarse scales, and must not lose
    // to a short one that fits only the finest detail.
    private const double CarriedShare = 0.4;

    /// <summary>This candidate's successor: the refined kernel, with its new scores added to the accumulated score.</summary>
    public Candidate Succeeded(Plane kernel, Merit merit) => new(kernel, merit, StandingAfter(Standing, merit));

    public static double StandingAfter(double earlier, Merit merit) => merit.Total + CarriedShare * Math.Max(0, earlier);
}

/// <summary>Chooses the candidates that go on to the next scale.</summary>
internal static class Candidates
{
    // The normalised cross-correlation from which two kernels count as duplicates, of which only the better is kept.
    private const double SameKernel = 0.95;

    /// <summary>The best few distinct candidates, best first. The kernels of the rest are disposed of.</summary>
    /// <param name="candidates">In any order.</param>
    /// <param name="count">The most to keep.</param>
    /// <param name="leastExtent">The smallest kernel extent that is kept, in pixels.</param>
    /// <param name="mostLag">Given a kept candidate, how far another's accumulated score may fall behind it.</param>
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
