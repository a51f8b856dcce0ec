using Deblur.Evidence;
using Deblur.Kernels;
using Deblur.Survey;

namespace Deblur.Decision;

/// <summary>Decides whether to leave a picture alone, and says why.</summary>
internal static class OutcomeRule
{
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

    /// <summary>Sharp photographs have a <see cref="FineDetail"/> of 0.12 to 0.35, and plain drawn shapes 0.09.</summary>
    public const double LeastFineDetail = 0.075;

    private const string UnsureOfKernel = "No one blur explains the picture well enough to be removed safely.";
    private const string UnsureOfPath = "The blur differs across the frame, and no path of the camera explains it well enough to be removed safely.";
    private const string Interlaced = "The picture is a frame of interlaced video, whose odd and even rows were taken at different moments, "
        + "and it must be deinterlaced before its blur can be removed.";

    private const string TryThis = "Try a region around the part that matters, or a kernel size; or use 'always' to restore with the best guess.";

    private const string StreakedBackground = "The background was streaked, as when the camera follows a subject, and it was restored. "
        + "If the streaks were meant, keep the original. Try a 'mask' that is black wherever they should stay.";

    /// <summary>The best kernel that can be trusted. A cluttered one may fit the spectrum best, and yet give an impossible picture.</summary>
    public static (ScoredKernel Winner, Confidence Confidence) FirstTrusted(List<ScoredKernel> ranked, Func<ScoredKernel, Confidence> assess)
    {
        var best = assess(ranked[0]);
        for (var rank = 1; rank < ranked.Count && !best.IsTrusted; rank++)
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
        var ((advice, reason), confidence) = (Advise(survey, estimate), estimate.Confidence);
        var warning = always ? $"{reason} It was restored with the best guess all the same."
            : survey.IsInterlaced ? $"{reason} It is unchanged."
            : $"{reason} It is unchanged. {TryThis}";
        var certainty = advice == Outcome.AlreadySharp && !always ? Math.Max(confidence.Value, 1 - confidence.Value) : confidence.Value;
        return new Finding(estimate.Blur, certainty, advice)
        {
            Warnings = reason is not null ? [warning] : estimate.Part is { Surrounds: true } ? [StreakedBackground] : [],
        };
    }

    public static (Outcome Advice, string? Reason) Advise(PictureSurvey survey, Estimate estimate)
    {
        var (kernel, confidence) = (estimate.Blur.Kernel, estimate.Confidence);
        if (survey.IsInterlaced)
        {
            return (Outcome.Uncertain, Interlaced);
        }

        if (confidence.IsTrusted && estimate.Blur.Kind != FieldKind.Uniform)
        {
            return (Outcome.Deblurred, null);
        }

        using var weights = kernel.ToPlane();
        var spread = KernelMoments.Of(weights).Spread;
        if (!confidence.IsTrusted)
        {
            return estimate.Blur.Kind == FieldKind.Uniform && survey.Sharpness - confidence.Spectral > SharpEnough && spread < MostSharpSpread
                ? SharpIfShown(survey, "The picture is already sharp.")
                : (Outcome.Uncertain, estimate.Blur.Kind == FieldKind.Camera ? UnsureOfPath : UnsureOfKernel);
        }

        if (spread < LeastSpreadShare * Math.Max(survey.Area.Width, survey.Area.Height))
        {
            return SharpIfShown(survey, "The picture is already as sharp as one of its size usually is.");
        }

        // Shake blurs everything, but a lens can hold one thing in focus and let the rest go.
        if (kernel.Kind is KernelKind.Shake or KernelKind.Line
            || SharpParts.Share(survey, (int)Math.Round(spread / SpreadForSharpParts)) <= SubjectShare)
        {
            return (Outcome.Deblurred, null);
        }

        return survey.Sharpness > SubjectSharpness && FineDetail.Of(survey) > LeastFineDetail
            ? (Outcome.AlreadySharp, "A part of the picture is in focus, so the softness of the rest is probably meant.")
            : (Outcome.Uncertain, "Parts of the picture are sharper than the blur that was found, and removing it would harm them.");
    }

    // That no blur was found does not make a picture sharp.
    private static (Outcome, string) SharpIfShown(PictureSurvey survey, string reason) => FineDetail.Of(survey) > LeastFineDetail
        ? (Outcome.AlreadySharp, reason)
        : (Outcome.Uncertain, "The picture lacks fine detail, in some direction or in all, but no blur was found that would bring it back.");
}
