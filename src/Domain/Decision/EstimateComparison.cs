using Deblur.Kernels;

namespace Deblur.Decision;

/// <summary>Chooses between two attempts' estimates, and lets the loser speak against the winner.</summary>
internal static class EstimateComparison
{
    // Two kernels are compared after a blur of this share of their spread, and disagree if they are then less similar than this.
    private const double Leeway = 0.2, Agreement = 0.9;

    // The worse of the two disputes the better only with this confidence, and this share of its spectral gain.
    private const double Credible = 0.15, CredibleGain = 0.6;

    // If a piece of the scene gathers this share of the better one's gain, the scene can account for that gain too.
    private const double EqualGain = 0.95;

    public static Estimate Reconcile(Estimate first, Estimate second)
    {
        var (better, other) = second.Confidence.Value > first.Confidence.Value ? (second, first) : (first, second);
        var (own, rival) = (better.Confidence, other.Confidence);
        var disputed = rival.Value > Credible && rival.Spectral > CredibleGain * own.Spectral && Likeness(first.Blur.Kernel, second.Blur.Kernel) < Agreement;
        var mimicry = !own.IsSimple && rival.Spectral > EqualGain * own.Spectral ? Math.Max(own.Mimicry, rival.Mimicry) : own.Mimicry;
        return better with { Confidence = own with { IsDoubted = own.IsDoubted || disputed, Mimicry = mimicry } };
    }

    private static double Likeness(Kernel a, Kernel b)
    {
        using Plane first = a.ToPlane(), second = b.ToPlane();
        var sigma = (float)(Leeway * (1 + Math.Max(KernelMoments.Of(first).Spread, KernelMoments.Of(second).Spread)));
        using Plane softFirst = first.Soften(sigma), softSecond = second.Soften(sigma);
        return KernelSimilarity.Of(softFirst, softSecond);
    }
}
