using Deblur.Blurs;
using Deblur.Survey;

namespace Deblur.Decision;

/// <summary>Turns a forecast into an outcome, and says why a picture is left alone.</summary>
internal static class Outcomes
{
    private const string TryThis =
        "Try a region around the part that matters, or a kernel size; or use 'always' to restore with the best guess.";

    public static readonly Notice ProbablyWorse = NoticeKinds.ProbablyWorse.With(
        "The blur does not fit this picture well, and the result is probably no better than the input. "
        + "Compare the two before you keep it.");

    private static readonly Notice PartlySharp = NoticeKinds.PartlySharp.With(
        "A part of the picture is sharp, and no blur was found that could be removed from the rest without harm.");

    private static readonly Notice MostlySharp = NoticeKinds.PartlySharp.With(
        "Most of the picture is sharp. A part looks soft, but no blur was found in it that could be removed.");

    private static readonly Notice Sharp = NoticeKinds.AlreadySharp.With("The picture is already sharp.");

    private static readonly Notice SharpThere = NoticeKinds.AlreadySharp.With(
        "Nothing blurred was found at that point, so the picture is unchanged. Try a point on an edge of the thing, or a mask.");

    private static readonly Notice SoftPart = NoticeKinds.SoftPart.With(
        "A part of the picture is out of focus, which is probably meant, so it is unchanged. "
        + "To sharpen it, point at it with 'focusAt', or set 'focus' to 'all'.");

    private static readonly Notice PartlyRestored = NoticeKinds.PartlyRestored.With(
        "Only a part of the picture was restored, and the rest is unchanged. If something else is blurred, point at it with 'focusAt'.");

    private static readonly Notice UnsureOfKernel = NoticeKinds.BlurNotFound.With(
        "No one blur explains the picture well enough to be removed safely.");

    private static readonly Notice UnsureOfPath = NoticeKinds.CameraPathNotFound.With(
        "The blur seems to differ across the frame, and nothing that was tried explains it well enough to be removed safely.");

    private static readonly Notice Interlaced = NoticeKinds.Interlaced.With(
        "The picture is a frame of interlaced video, whose odd and even rows were taken at different moments, and it must be "
        + "deinterlaced before its blur can be removed.");

    private static readonly Notice StreakedBackground = NoticeKinds.StreakedBackground.With(
        "The background was streaked, as when the camera follows a subject, and it was restored. "
        + "If the streaks were meant, keep the original. Try a 'mask' that is black wherever they should stay.");

    public static Finding On(PictureSurvey survey, BlurField blur, Forecast forecast, bool always)
    {
        if (forecast.IsTrusted && !survey.IsInterlaced)
        {
            return new Finding(blur, forecast.Confidence) { Notices = [.. NoticesOnParts(blur)] };
        }

        var (advice, reason) = WhyLeftAlone(survey, forecast, blur.ChangePerPixel > 0 ? UnsureOfPath : UnsureOfKernel);
        return new Finding(blur, forecast.Confidence, advice) { Notices = [always ? Overridden(reason, forecast) : Unchanged(reason)] };
    }

    /// <summary>For a picture in which there is nothing to search for.</summary>
    public static Finding Unsearched(PictureSurvey survey, Light light)
    {
        var (advice, reason) = WhyLeftAlone(survey, default, UnsureOfKernel);
        return Finding.NoBlur(light, advice, Unchanged(reason));
    }

    /// <summary>For a picture whose only blur is a defocus that is to stay.</summary>
    public static Finding SoftAsMeant(Light light) => Finding.NoBlur(light, Outcome.AlreadySharp, SoftPart);

    public static Finding SharpAtPoint(Light light) => Finding.NoBlur(light, Outcome.AlreadySharp, SharpThere);

    private static IEnumerable<Notice> NoticesOnParts(BlurField blur)
    {
        Coverage[] parts = [.. blur.Layers.Select(layer => layer.Part).OfType<Coverage>()];
        return parts.Length == 0 ? [] : parts.Any(part => part.RimShare > 0.5) ? [StreakedBackground] : [PartlyRestored];
    }

    // That no blur was found does not make a picture sharp. Only the map says so.
    private static (Outcome Advice, Notice Reason) WhyLeftAlone(PictureSurvey survey, Forecast best, Notice unsure) => survey.Check switch
    {
        _ when survey.IsInterlaced => (Outcome.Uncertain, Interlaced),
        { Verdict: BlurVerdict.Sharp } => (Outcome.AlreadySharp, Sharp),
        { Verdict: BlurVerdict.PartlyBlurred, Share: < 0.5 } when best.IsProbablyWorse => (Outcome.AlreadySharp, MostlySharp),
        { Verdict: BlurVerdict.PartlyBlurred } => (Outcome.Uncertain, PartlySharp),
        _ => (Outcome.Uncertain, unsure),
    };

    private static Notice Unchanged(Notice reason) =>
        reason with { Message = $"{reason.Message} It is unchanged.{(reason.Try.Count == 0 ? "" : $" {TryThis}")}" };

    private static Notice Overridden(Notice reason, Forecast forecast) => forecast.IsProbablyWorse
        ? NoticeKinds.ProbablyWorse.With($"{reason.Message} It was restored with the best guess all the same, and is probably no better.")
        : NoticeKinds.BestGuess.With($"{reason.Message} It was restored with the best guess all the same.");
}
