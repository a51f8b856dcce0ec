using Deblur.Kernels;
using Deblur.Methods;
using Deblur.Metrics;
using Deblur.Restoration;

namespace Deblur;

/// <summary>Takes a blurred picture, works out the blur from the picture alone, and returns a sharp one.</summary>
public static class Deblurrer
{
    private const double MeasuringShare = 0.02;

    // A picture of this many pixels takes about as long to restore as to estimate from.
    private const double BalancedPixels = 1e6;

    /// <summary>The methods, with the default first.</summary>
    public static IReadOnlyList<MethodInfo> Methods { get; } = [.. MethodCatalogue.All.Select(method => method.Info)];

    /// <summary>Deblurs a picture. On one machine, the same picture and options always give the same result.</summary>
    /// <param name="picture">The blurred picture, which is not changed.</param>
    /// <param name="options">Left out, everything is found from the picture.</param>
    /// <param name="progress">Called often, from the working threads, one call at a time.</param>
    /// <param name="cancellation">Stops the work within a fraction of a second.</param>
    /// <exception cref="DeblurException">An option is wrong, or does not fit the picture.</exception>
    public static DeblurResult Deblur(
        Picture picture, DeblurOptions? options = null, IProgress<DeblurProgress>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(picture);
        options ??= new DeblurOptions();
        return Work.Run(work => Run(picture, options, work), options.Cores, progress, cancellation);
    }

    /// <summary>The same, as a part of a larger call, whose cores it uses.</summary>
    internal static DeblurResult Run(Picture picture, DeblurOptions options, Work work)
    {
        OptionRules.Check(options, picture.Width, picture.Height);
        var estimated = options.Kernel is null ? BalancedPixels / (BalancedPixels + (double)picture.Width * picture.Height) : 0;
        estimated = Math.Clamp(estimated, MeasuringShare, 1 - 2 * MeasuringShare);
        var estimating = work.Part(0, estimated, "estimating");
        estimating.Report(0);
        using var subject = new Subject(picture, options.Region, estimating.Part(0, 0));
        var finding = Find(subject, options, estimating);

        var restores = finding.Kernel is not null && (finding.Advice == Outcome.Deblurred || options.Always);
        var kernel = restores ? finding.Kernel : null;
        var restoring = work.Part(estimated, 1 - MeasuringShare, "restoring");
        var result = kernel is null ? picture : Restorer.Restore(subject, kernel, finding.Light, options.Smoothing, restoring);

        var metrics = Measure(subject, result, kernel ?? Kernel.Point, finding, options, work.Part(1 - MeasuringShare, 1, "measuring"));
        return new DeblurResult(result, metrics)
        {
            Outcome = restores ? Outcome.Deblurred : finding.Advice,
            Confidence = finding.Confidence,
            Light = finding.Light,
            Kernel = kernel,
            Warnings = finding.Warnings,
        };
    }

    private static Finding Find(Subject subject, DeblurOptions options, Work work)
    {
        if (options.Kernel is { } known)
        {
            return KnownBlur.Assess(subject, known, options.Light, work);
        }

        return subject.WhyUnmeasurable() is { } reason
            ? new Finding(null, options.Light == Light.Auto ? Light.Stored : options.Light, 0, Outcome.Uncertain) { Warnings = [reason] }
            : MethodCatalogue.Named(options.Method).Find(subject, options, work);
    }

    private static QualityMetrics Measure(Subject subject, Picture result, Kernel kernel, Finding finding, DeblurOptions options, Work work)
    {
        var truth = options.ReferenceKernel;
        var metrics = Measurements.Blind(subject, result) with
        {
            SpectralSharpness = finding.SpectralSharpness,
            KernelSimilarity = truth is null ? null : KernelSimilarity.Of(kernel, truth),
        };
        if (options.Reference is { } reference)
        {
            var ideal = truth is null ? null : Restorer.Restore(subject, truth, finding.Light, options.Smoothing, work);
            metrics = metrics.Against(reference, subject.Picture, result, ideal, (truth ?? kernel).Size);
        }

        work.Report(1);
        return metrics;
    }
}
