using Deblur.Proposals;
using Deblur.Survey;

namespace Deblur.Methods.Auto;

/// <summary>
/// Chooses the copy of a picture in which a long blur is found and removed. A camera's processing has wiped out whatever was much finer
/// than the blur. In the copy, the noise is small and white again, the networks see blurs like those that they were trained on, and the
/// work falls with the square of the factor.
/// </summary>
internal static class WorkingScale
{
    // In the copy's pixels: the least that a blur should span. A thin path passes far finer detail than a disc of the same size.
    private const double PathSpan = 18, DiscSpan = 10;

    // The copy keeps at least this many pixels. In a smaller one, the detail that is given up matters more than the blur that is removed.
    private const double LeastPixels = 0.25e6;

    // In pixels: the least shorter side of what is measured in the copy.
    private const int LeastSide = 160;

    // A path that is shorter than this share of the picture's longer side has left detail that only the full size holds.
    private const double LeastPathShare = 1 / 40.0;

    /// <summary>Whether a blur that was found in a copy should be polished again at full size. The map can overrate a path.</summary>
    public static bool IsTooCoarseFor(BlurField blur, PictureSurvey survey) =>
        blur is { Kind: FieldKind.Uniform, WorkingShrink: > 1, Kernel.IsPath: true } && survey.Check.Kind != BlurKind.Defocus
        && blur.Kernel.Size < Math.Min(Workbench.LargestKernel, LeastPathShare * Math.Max(survey.Picture.Width, survey.Picture.Height));

    /// <summary>
    /// The shrink of a copy with down to half the side, for a second search; null if it would show too little. The map underrates some
    /// long blurs, and a search that starts too fine takes the softness of their edges for the whole blur.
    /// </summary>
    public static int? CoarserThan(int shrink, PictureSurvey survey)
    {
        var (coarser, check) = ((int)Math.Min(2 * shrink, MostShrink(survey, LeastPixels / 2)), survey.Check);
        return check.Verdict == BlurVerdict.Blurred && coarser > shrink && check.Size / coarser >= DiscSpan / 2 ? coarser : null;
    }

    /// <summary>The picture's pixels for each of the copy's, along a side; 1 to work on the picture itself.</summary>
    public static int ShrinkFor(PictureSurvey survey)
    {
        // A sharp part has detail to lose. What is in focus beside a defocus is not changed, and loses none.
        var check = survey.Check;
        if ((Intent.HasLargeSharpPart(survey) && !Intent.ShowsNoMotion(survey)) || survey.IsInterlaced)
        {
            return 1;
        }

        var span = double.Lerp(PathSpan, DiscSpan, check.Map.Grid.Kinds[(int)BlurKind.Defocus]);
        return Math.Max(1, (int)Math.Min(check.Size / span, MostShrink(survey, LeastPixels)));
    }

    private static double MostShrink(PictureSurvey survey, double leastPixels) => Math.Min(
        Math.Sqrt(survey.Picture.Width * (survey.Picture.Height / leastPixels)),
        Math.Min(survey.Area.Width, survey.Area.Height) / LeastSide);
}
