using Deblur.Survey;

namespace Deblur.Decision;

/// <summary>Turns a forecast into an outcome, and says why a picture is left alone.</summary>
internal static class OutcomeRule
{
    // No lens resolves single pixels of a large picture. A blur that spreads less than this share of its side is not worth the risk.
    private const double LeastSpreadShare = 0.0007;

    // Beside a part in focus, one kernel for everything is believed only if this share of the detail seems to have moved.
    private const double LeastShakenShare = 0.15;

    // A part in focus covers at least this share of the picture.
    private const double SubjectShare = 0.04;

    // This much noise, in stored values, can hide a part that is in focus, and then a defocus must be sure.
    private const double HidingNoise = 0.015;

    private const string TryThis =
        "Try a region around the part that matters, or a kernel size; or use 'always' to restore with the best guess.";

    public static readonly Notice ProbablyWorse = NoticeKinds.ProbablyWorse.With(
        "The blur does not fit this picture well, and the result is probably no better than the input. "
        + "Compare the two before you keep it.");

    private static readonly Notice PartlySharp = NoticeKinds.PartlySharp.With(
        "Parts of the picture are sharper than the blur that was found, and removing it would harm them.");

    private static readonly Notice Sharp = NoticeKinds.AlreadySharp.With("The picture is already sharp.");

    private static readonly Notice SoftInParts = NoticeKinds.AlreadySharp.With(
        "A part of the picture is in focus, and the softness of the rest is probably meant.");

    private static readonly Notice SharpForItsSize = NoticeKinds.AlreadySharp.With(
        "The picture is already as sharp as one of its size usually is.");

    private static readonly Notice Soft = NoticeKinds.BlurNotFound.With(
        "The picture lacks fine detail, in some direction or in all, but no blur was found that would bring it back.");

    private static readonly Notice UnsureOfKernel = NoticeKinds.BlurNotFound.With(
        "No one blur explains the picture well enough to be removed safely.");

    private static readonly Notice UnsureOfPath = NoticeKinds.CameraPathNotFound.With(
        "The blur seems to differ across the frame, and no path of the camera explains it well enough to be removed safely.");

    private static readonly Notice Interlaced = NoticeKinds.Interlaced.With(
        "The picture is a frame of interlaced video, whose odd and even rows were taken at different moments, and it must be "
        + "deinterlaced before its blur can be removed.");

    private static readonly Notice StreakedBackground = NoticeKinds.StreakedBackground.With(
        "The background was streaked, as when the camera follows a subject, and it was restored. "
        + "If the streaks were meant, keep the original. Try a 'mask' that is black wherever they should stay.");

    public static Finding On(PictureSurvey survey, Estimate estimate, Forecast forecast, bool always)
    {
        var (advice, reason) = Advise(survey, estimate, forecast);
        var notice = reason is null ? (estimate.Part is { Surrounds: true } ? StreakedBackground : null)
            : always ? Overridden(reason, forecast)
            : Unchanged(reason);
        var confidence = advice == Outcome.AlreadySharp && !always ? Math.Max(forecast.Sharp, 1 - forecast.Sharp) : forecast.Confidence;
        return new Finding(estimate.Blur, confidence, advice) { Notices = notice is null ? [] : [notice] };
    }

    /// <summary>For a picture in which the map shows nothing to remove.</summary>
    public static Finding OnSight(BlurCheck check, Light light) =>
        Finding.NoBlur(light, 1 - check.Blurred, Outcome.AlreadySharp, Unchanged(WhySharp(check)));

    private static Notice WhySharp(BlurCheck check) => check.Verdict == BlurVerdict.PartlyBlurred ? SoftInParts : Sharp;

    private static Notice Unchanged(Notice reason) =>
        reason with { Message = $"{reason.Message} It is unchanged.{(reason.Try.Count == 0 ? "" : $" {TryThis}")}" };

    private static Notice Overridden(Notice reason, Forecast forecast) => forecast.IsProbablyWorse
        ? NoticeKinds.ProbablyWorse.With($"{reason.Message} It was restored with the best guess all the same, and is probably no better.")
        : NoticeKinds.BestGuess.With($"{reason.Message} It was restored with the best guess all the same.");

    private static (Outcome Advice, Notice? Reason) Advise(PictureSurvey survey, Estimate estimate, Forecast forecast) =>
        survey.IsInterlaced ? (Outcome.Uncertain, Interlaced)
        : forecast.IsProbablySharp ? SharpIfShown(survey, WhySharp(survey.Check))
        : !forecast.IsTrusted ? (Outcome.Uncertain, estimate.Blur.Kind == FieldKind.Camera ? UnsureOfPath : UnsureOfKernel)
        : estimate.Blur.Kind == FieldKind.Uniform ? IfUnmeant(survey, estimate.Blur.Kernel, forecast)
        : (Outcome.Deblurred, null);

    private static (Outcome, Notice?) IfUnmeant(PictureSurvey survey, Kernel kernel, Forecast forecast)
    {
        if (forecast.Spread < LeastSpreadShare * Math.Max(survey.Area.Width, survey.Area.Height))
        {
            return SharpIfShown(survey, SharpForItsSize);
        }

        if (survey.Check.ShowsFocus && survey.Check.Map.Grid.MovedShare < LeastShakenShare)
        {
            return (Outcome.Uncertain, PartlySharp);
        }

        // Shake blurs everything, but a lens can hold one thing in focus and let the rest go.
        return kernel.Kind is KernelKind.Defocus or KernelKind.Gaussian
            && survey.Check.Verdict != BlurVerdict.Blurred && forecast.SharpShare > SubjectShare
            ? (Outcome.Uncertain, PartlySharp)
            : kernel.Kind == KernelKind.Defocus && survey.Noise > HidingNoise && !forecast.IsSure ? (Outcome.Uncertain, UnsureOfKernel)
            : (Outcome.Deblurred, null);
    }

    // That no blur was found does not make a picture sharp.
    private static (Outcome, Notice) SharpIfShown(PictureSurvey survey, Notice reason) =>
        survey.Check.Verdict is BlurVerdict.Sharp or BlurVerdict.PartlyBlurred ? (Outcome.AlreadySharp, reason) : (Outcome.Uncertain, Soft);
}
