using Deblur.Decision;
using Deblur.Kernels;
using Deblur.Mapping;
using Deblur.Proposals;
using Deblur.Search;
using Deblur.Survey;

namespace Deblur.Methods.Auto;

/// <summary>
/// Which blurs are to be removed at all, from the map and the user's options. This is policy, and comes before any search.
/// </summary>
internal sealed class Intent(Workbench bench, DeblurOptions options)
{
    // Under this share of the detail, the map's faint doubts about sharp pictures outnumber the things that really moved.
    private const double LeastMovedShare = 0.03;

    // Where less than this share of the detail is blurred, the sharp rest is more than the map's usual mistakes.
    private const double LeastBlurredShare = 0.7;

    // Something of note is in focus if this share of the detail is. A face or a flower before a soft background has more.
    private const double NotableFocusShare = 0.04;

    // In steps of the radius. Where it varies by more, one disc is not wanted: in the judge's cases it gained less than a disc for each
    // place, although a trial, which underrates the error of the softest parts, says otherwise.
    private const double MostStepSpread = 1;

    // In pixels. Under 2% of the simulated shakes resemble a disc of this size, and 16% one of half of it.
    private const int LeastDistinctDisc = 11;

    // In pixels. The map reads a large picture in a copy, where a short blur does not show. So its busiest part is read again, with the
    // picture shrunk to no less than this longer side, at which a blur too short to show is too short to matter.
    private const int CloseSide = 1600;

    private bool? _mendsDefocus;

    /// <summary>
    /// Whether defocus is a fault here. A soft background is meant, unless the user says otherwise, or it is a page of print.
    /// </summary>
    public bool MendsDefocus => _mendsDefocus ??= options.Focus != Focus.Keep
        && (options.Focus == Focus.All || Insists(options) || IsSoftByMistake);

    /// <summary>Whether the map saw mostly defocus, and that is to stay.</summary>
    public bool KeepsDefocus => bench.Survey.Check.Kind == BlurKind.Defocus && !MendsDefocus;

    // The user has said where to measure, with a region, a mask or a point.
    private bool IsPointedAt => bench.Survey.IsConfined;

    private bool MayHaveMovedUnevenly =>
        options.Blur == BlurModel.Auto && !ShowsNoMotion(bench.Survey) && bench.Survey.Check.Kind != BlurKind.Defocus;

    private bool MayRefocus => options.Blur != BlurModel.Uniform && MendsDefocus;

    // One Gaussian explains the spectrum best, and the radius hardly varies, so discs have nothing to add.
    private bool IsEvenlySoft => options.Blur == BlurModel.Auto && bench.Leader?.Best.Blur.Kernel.Kind == KernelKind.Gaussian
        && bench.Focus.StepSpread <= MostStepSpread;

    // The map and the quick search agree on a disc or a Gaussian, which a deeper search would only fit again.
    private bool HasItsShape => ShowsNoMotion(bench.Survey) && bench.Leader is { Best.Blur.Kernel.IsPath: false };

    // A soft part that the user points at has other depths around it, however even it is itself.
    private bool HasSeveralDepths => MayRefocus && options.KernelSize is null && bench.Survey.Check.Kind == BlurKind.Defocus
        && (IsPointedAt || bench.Focus.StepSpread > MostStepSpread);

    // A blurred portrait looks the same on the map, and there one kernel is right. So only the user's word ends the search for one.
    private bool NeedsOnlyRefocusing => bench.Survey.IsFocusAskedFor(options) && HasSeveralDepths;

    // The map cannot tell the kind of a slight blur, so whether anything is in focus is asked whatever kind it names.
    private bool IsSoftByMistake => bench.Survey.Check.Verdict == BlurVerdict.Blurred || bench.Focus.FocusedShare < NotableFocusShare
        || (bench.Survey.Check.Kind == BlurKind.Defocus && bench.Focus.PrintShare > 0.5);

    /// <summary>Whether only defocus is left to think about, since nothing seems to have moved.</summary>
    public static bool ShowsNoMotion(PictureSurvey survey) =>
        survey.Check.Verdict != BlurVerdict.Featureless && survey.Check.Map.Grid.MovedShare < LeastMovedShare;

    public static bool HasLargeSharpPart(PictureSurvey survey) => survey.Check.Share < LeastBlurredShare;

    /// <summary>Whether the picture is sharp, so that it ends at the map.</summary>
    public static bool IsSharp(PictureSurvey survey, DeblurOptions options, RunContext run) =>
        !Insists(options) && options.Focus != Focus.All && survey.Check.Verdict == BlurVerdict.Sharp && ShowsNoMotion(survey)
        && IsSharpFromClose(survey, run);

    /// <summary>Whether its blur is defocus that is to stay. Beside something sharp, signs of motion in it are ignored.</summary>
    public bool KeepsAll() =>
        !Insists(options) && KeepsDefocus && (ShowsNoMotion(bench.Survey) || bench.Survey.Check.Verdict != BlurVerdict.Blurred);

    /// <summary>
    /// Whether a stage can find anything that <see cref="Allows"/> would. The searches for one kernel also start the others.
    /// </summary>
    public bool Wants(Stages stage) => stage switch
    {
        Stages.Defocus => MayRefocus && !IsEvenlySoft,
        Stages.Part => options.Blur != BlurModel.Uniform && (options.Restore != RestoreScope.All || IsPointedAt),

        // A camera that turns blurs nearly everything.
        Stages.Camera => options.Blur == BlurModel.Varying || (MayHaveMovedUnevenly && !HasLargeSharpPart(bench.Survey)),
        Stages.Search => !NeedsOnlyRefocusing,
        Stages.DeepSearch => !NeedsOnlyRefocusing && !HasItsShape,
        _ => true,
    };

    /// <summary>
    /// Whether the best blur so far makes a further search needless. A long shot is given up sooner, unless the user has pointed at a part.
    /// </summary>
    public bool IsContentWith(Forecast best, bool isLongShot) => isLongShot && !IsPointedAt ? best.IsProbablyFinal : best.IsFinal;

    public bool Allows(BlurField blur) =>
        options.Blur != (blur.Kind == FieldKind.Uniform ? BlurModel.Varying : BlurModel.Uniform)
        && (blur is { IsDefocus: false, Kernel.IsPath: true } || blur.Layers[0].Part is not null
            || blur.ChangePerPixel > 0 || MendsDefocus)
        && !IsOneOfSeveralDepths(blur);

    // With any of these the user says that there is a blur.
    private static bool Insists(DeblurOptions options) =>
        options.Always || options.KernelSize is not null || options.Blur == BlurModel.Varying
        || options.Region is not null || options.Mask is not null || options.FocusAt is not null;

    // A search for a movement can end at the defocus instead. One kernel then rings or leaves blur wherever the radius is another, and a
    // trial misses that in a phone's picture. Where something moved, a small disc may stand for a small shake.
    private bool IsOneOfSeveralDepths(BlurField blur) => blur.Kind == FieldKind.Uniform && HasSeveralDepths
        && ((blur.Kernel.Kind == KernelKind.Defocus && ShowsNoMotion(bench.Survey)) || ResemblesWideDisc(blur.Kernel));

    private bool ResemblesWideDisc(Kernel kernel) =>
        bench.Focus.Blur.Kernel is { Size: >= LeastDistinctDisc } disc && KernelSimilarity.Of(kernel, disc) > ShapeFit.LeastLikeness;

    private static bool IsSharpFromClose(PictureSurvey survey, RunContext run)
    {
        var picture = survey.Picture;
        var shrink = Math.Max(1, Math.Max(picture.Width, picture.Height) / CloseSide);
        return shrink >= MapReader.ShrinkFor(picture.Bounds)
            || Verdict.On(MapReader.Read(picture, survey.Window(shrink * PictureSurvey.SampleSide), shrink, run)).Verdict
            != BlurVerdict.Blurred;
    }
}
