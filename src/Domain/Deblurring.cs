using Deblur.Blurs;
using Deblur.Decision;
using Deblur.Kernels;
using Deblur.Methods;
using Deblur.Methods.Auto;
using Deblur.Metrics;
using Deblur.Restoration;
using Deblur.Survey;

namespace Deblur;

/// <summary>The stages of one call, in order: survey the picture, find the blur, remove it, and measure the result.</summary>
internal static class Deblurring
{
    // The share of the progress that the metrics take.
    private const double MeasuringShare = 0.02;

    // A picture of this many pixels takes about as long to restore as to estimate from.
    private const double BalancedPixels = 1e6;

    private static readonly Notice NothingRemoved = NoticeKinds.NothingRemoved.With(
        "Even the best guess found no blur to remove, so the result is the same as the input.");

    private static readonly Notice FitsNowhere = NoticeKinds.NothingRemoved.With(
        "The blur fits nowhere in the part that was given, so the result is the same as the input. "
        + "Set 'restore' to 'all' to remove it all the same.");

    /// <summary>The options are valid. A check that an earlier run made of the same picture is not made again.</summary>
    public static DeblurResult Run(Picture picture, DeblurOptions options, BlurCheck? check, RunContext run)
    {
        if (FilledCorners.In(picture) is { } corners)
        {
            var inside = Run(corners.Hidden(), options, check, run);
            return inside.With(inside.Field is null ? picture : corners.Shown(inside.Picture), inside.Metrics);
        }

        // Only a file can say that it holds scientific samples, so here every picture is a photograph.
        options = options.Finish == Finish.Auto ? options with { Finish = Finish.Learned } : options;
        var estimated = options.KnownBlur is null ? BalancedPixels / (BalancedPixels + (double)picture.Width * picture.Height) : 0;
        estimated = Math.Clamp(estimated, MeasuringShare, 1 - 2 * MeasuringShare);
        var estimating = run.Part(0, estimated, "estimating");
        estimating.Report(0);
        using var survey = new PictureSurvey(picture, estimating.Part(0, 0));
        check ??= MethodCatalogue.Named(options.Method) is AutoMethod ? survey.WholeCheck : null;
        var scope = new Scope(survey, options, estimating.Part(0, 0));
        var finding = scope.IsSharpAtPoint ? Outcomes.SharpAtPoint(options.Light) : Find(scope.Measured, options, estimating);

        var restores = finding.Advice == Outcome.Deblurred || (options.Always && !finding.IsBlind);
        var blur = restores ? scope.Confine(finding.Blur, estimating) : null;
        var restoring = run.Part(estimated, 1 - MeasuringShare, "restoring");
        var result = blur is null ? picture : Restorer.Restore(survey, blur, options, restoring);
        var whyUnchanged = !restores || !result.Samples.Span.SequenceEqual(picture.Samples.Span) ? null
            : scope.Measured != survey && !finding.Blur.IsNone ? FitsNowhere
            : options.Always ? NothingRemoved
            : null;

        var measuring = run.Part(1 - MeasuringShare, 1, "measuring");
        return new DeblurResult(result, Measure(survey, result, blur?.Kernel ?? Kernel.Point, finding, options, measuring))
        {
            Outcome = restores ? Outcome.Deblurred : finding.Advice,
            Confidence = finding.Confidence,
            Light = finding.Blur.Light,
            Field = blur,
            Finish = blur is null ? null : options.Finish,
            Check = check,
            Notices = whyUnchanged is null ? finding.Notices : [whyUnchanged],
        };
    }

    private static Finding Find(PictureSurvey survey, DeblurOptions options, RunContext run)
    {
        if (options.KnownBlur is { } known)
        {
            return KnownBlur.Assess(survey, known, options, run);
        }

        return survey.WhyUnmeasurable() is { } reason
            ? Finding.Blind(options.Light, reason)
            : MethodCatalogue.Named(options.Method).Find(survey, options, run);
    }

    private static QualityMetrics Measure(
        PictureSurvey survey, Picture result, Kernel kernel, Finding finding, DeblurOptions options, RunContext run)
    {
        var truth = options.ReferenceKernel;
        var metrics = Measurements.Blind(survey, result) with
        {
            SpectralSharpness = finding.SpectralSharpness,
            KernelSimilarity = truth is null ? null : KernelSimilarity.Of(kernel, truth),
        };
        if (options.Reference is { } reference)
        {
            var ideal = truth is null ? null : Restorer.Restore(survey, new UniformBlur(truth).In(finding.Blur.Light), options, run);
            metrics = metrics.Against(reference, survey.Picture, result, ideal, (truth ?? kernel).Size);
        }

        run.Report(1);
        return metrics;
    }
}
