using Deblur.Evidence;
using Deblur.Kernels;
using Deblur.Survey;

namespace Deblur.Decision;

/// <summary>Decides whether to leave a picture alone, and says why.</summary>
internal static class OutcomeRule
{
    private const double LeastConfidence = 0.65;

    // A kernel that was not the best must be surer, and have this share of the best one's spectral gain.
    private const double RunnerUpConfidence = 0.85, RunnerUpGain = 0.7;

    // No lens resolves single pixels of a large picture. A blur that spreads less than this share of its side is not worth the risk.
    private const double LeastSpreadShare = 0.0007;

    // Sharp parts are looked for at the scale where a round blur spreads this many pixels.
    private const double SpreadForSharpParts = 2.5;
    private const double SubjectShare = 0.04, SubjectSharpness = 0.6;

    // Where no blur was found, a picture is called sharp if its sharpness, less any evidence of blur, is over this,
    // and the best guess was no long one: streaks of light are sharp across.
    private const double SharpEnough = 0.64, MostSharpSpread = 12;

    private const string TryThis = "Try a region around the part that matters, or a kernel size; or use 'always' to restore with the best guess.";

    /// <summary>The best kernel that can be trusted. A cluttered one may fit the spectrum best, and yet give an impossible picture.</summary>
    public static (ScoredKernel Winner, Confidence Confidence) FirstTrusted(List<ScoredKernel> ranked, Func<ScoredKernel, Confidence> assess)
    {
        var best = assess(ranked[0]);
        for (var rank = 1; rank < ranked.Count && best.Value < LeastConfidence; rank++)
        {
            var confidence = assess(ranked[rank]);
            if (confidence.Value > RunnerUpConfidence && confidence.Spectral > RunnerUpGain * best.Spectral)
            {
                return (ranked[rank], confidence);
            }
        }

        return (ranked[0], best);
    }

    public static Finding On(PictureSurvey survey, Estimate estimate, bool always)
    {
        var (kernel, light, confidence) = estimate;
        var (advice, reason) = Advise(survey, kernel, confidence);
        var warning = always ? $"{reason} It was restored with the best guess all the same." : $"{reason} It is unchanged. {TryThis}";
        var certainty = advice == Outcome.AlreadySharp && !always ? Math.Max(confidence.Value, 1 - confidence.Value) : confidence.Value;
        return new Finding(kernel, light, certainty, advice) { Warnings = reason is null ? [] : [warning] };
    }

    private static (Outcome Advice, string? Reason) Advise(PictureSurvey survey, Kernel kernel, Confidence confidence)
    {
        using var weights = kernel.ToPlane();
        var spread = KernelMoments.Of(weights).Spread;
        var side = Math.Max(survey.Area.Width, survey.Area.Height);
        if (confidence.Value < LeastConfidence)
        {
            return survey.Sharpness - confidence.Spectral > SharpEnough && spread < MostSharpSpread
                ? (Outcome.AlreadySharp, "The picture is already sharp.")
                : (Outcome.Uncertain, "No one blur explains the picture well enough to be removed safely.");
        }

        if (spread < LeastSpreadShare * side)
        {
            return (Outcome.AlreadySharp, "The picture is already as sharp as one of its size usually is.");
        }

        // Shake blurs everything, but a lens can hold one thing in focus and let the rest go.
        if (kernel.Kind is KernelKind.Shake or KernelKind.Line
            || SharpParts.Share(survey, (int)Math.Round(spread / SpreadForSharpParts)) <= SubjectShare)
        {
            return (Outcome.Deblurred, null);
        }

        return survey.Sharpness > SubjectSharpness
            ? (Outcome.AlreadySharp, "A part of the picture is in focus, so the softness of the rest is probably meant.")
            : (Outcome.Uncertain, "Parts of the picture are sharper than the blur that was found, and removing it would harm them.");
    }
}
