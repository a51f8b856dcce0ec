using Deblur.Mapping;
using Deblur.Survey;

namespace Deblur.Methods.Auto;

/// <summary>What the map settles before any search: that there is nothing to search for, or how long a blur to search for.</summary>
internal static class FirstLook
{
    // The search is skipped only if less than this share of the detail seems to have moved, since a moving part is worth restoring.
    private const double MostMovedShare = 0.03;

    // The map reads a large picture in a copy, where a short blur does not show. So its busiest part is read again, with the picture
    // shrunk to no less than this longer side. A blur too short to show there is too short to matter.
    private const int CloseSide = 1600;

    // A kernel may be this many times as long as nearly all of the blur that the map saw, and these pixels more. That is
    // generous, because the map often misses the faint tail of a thin path.
    private const double SizeQuantile = 0.9, SizeAllowance = 4, SizeMargin = 16;

    /// <summary>Whether what is in the picture is sharp, or soft only as a lens leaves a background.</summary>
    public static bool FindsNothingToRemove(PictureSurvey survey, RunContext run) =>
        survey.Check.ShowsFocus && survey.Check.Map.Grid.MovedShare < MostMovedShare && IsSharpFromClose(survey, run);

    /// <summary>The longest kernel worth looking for, in the picture's pixels. Rows of print can pass for a longer one.</summary>
    public static int LongestKernel(PictureSurvey survey) =>
        (int)(SizeAllowance * survey.Check.Map.Grid.Size(SizeQuantile) + SizeMargin);

    private static bool IsSharpFromClose(PictureSurvey survey, RunContext run)
    {
        var picture = survey.Picture;
        var shrink = Math.Max(1, Math.Max(picture.Width, picture.Height) / CloseSide);
        return shrink >= MapReader.ShrinkFor(picture.Bounds)
            || Verdict.On(MapReader.Read(picture, survey.Window(shrink * PictureSurvey.SampleSide), shrink, run)).Verdict
            != BlurVerdict.Blurred;
    }
}
