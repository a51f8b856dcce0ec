using System.Diagnostics;

namespace Deblur.Imaging;

/// <summary>From a file to a file and a report. The worker and the command line both come here, so they cannot disagree.</summary>
internal static class Pipeline
{
    /// <summary>Refuses whatever can be refused from headers alone.</summary>
    public static void Check(
        JobSettings settings, PictureHeader image, Kernel? kernel = null, PictureHeader? reference = null, Kernel? referenceKernel = null)
    {
        OptionRules.Check(settings.ToOptions() with { Kernel = kernel, ReferenceKernel = referenceKernel }, image.Width, image.Height);
        if (reference is not null)
        {
            OptionRules.CheckReference(reference.Width, reference.Height, image.Width, image.Height);
        }

        OutputFormat.Choose(settings, image).CheckHolds(image.Width, image.Height);
    }

    /// <exception cref="DeblurException">The input is at fault, and trying again will not help.</exception>
    public static JobOutput Run(JobInput job, IProgress<DeblurProgress>? progress = null, CancellationToken cancellation = default) =>
        RunContext.Run(run => Run(job, run, cancellation), job.Cores, progress, cancellation);

    private static JobOutput Run(JobInput job, RunContext run, CancellationToken cancellation)
    {
        Vips.Start();
        var start = Stopwatch.GetTimestamp();
        var file = PictureFile.Open(job.Image, job.MaxPixels);
        Check(job.Settings, file.Header, job.Kernel?.Kernel, referenceKernel: job.ReferenceKernel?.Kernel);
        var input = PictureDecoder.Decode(file, run, cancellation);
        var options = job.Settings.ToOptions() with
        {
            Kernel = job.Kernel?.Kernel,
            Reference = job.Reference is null ? null : DecodeReference(job.Reference, job.MaxPixels, file.Header, run, cancellation),
            ReferenceKernel = job.ReferenceKernel?.Kernel,
        };
        var (result, originalPreview) = WithPreview(
            () => Deblurrer.Run(input.Picture, options, run), () => Preview.OfOriginal(file, input, cancellation));

        List<string> warnings =
            [.. input.Warnings, .. job.Kernel?.Warnings ?? [], .. job.ReferenceKernel?.Warnings ?? [], .. result.Warnings];
        var output = OutputFormat.Choose(job.Settings, file.Header);
        if (result.Picture.HasAlpha && output.Format == PictureFormat.Jpeg)
        {
            warnings.Add("JPEG has no alpha, so what was transparent was laid on white.");
        }

        var (encoded, resultPreview) = WithPreview(
            () => PictureEncoder.Encode(result.Picture, input.Metadata, output, cancellation),
            () => Preview.OfResult(result.Picture, input.Metadata, output, cancellation));

        var summary = result.Kernel is { } kernel ? new KernelSummary(kernel.Width, kernel.Height, kernel.Kind) : null;
        var metrics = JobMetrics.From(result.Metrics, Stopwatch.GetElapsedTime(start));
        var report = new JobReport(result.Outcome, result.Confidence, result.Light, summary, metrics, warnings);
        return new JobOutput(encoded, report, result.Kernel) { OriginalPreview = originalPreview, ResultPreview = resultPreview };

        (T, EncodedPicture?) WithPreview<T>(Func<T> step, Func<EncodedPicture?> preview) =>
            job.WithPreviews ? run.Both(step, preview) : (step(), null);
    }

    private static Picture DecodeReference(byte[] bytes, long maxPixels, PictureHeader image, RunContext run, CancellationToken cancellation)
    {
        try
        {
            var file = PictureFile.Open(bytes, maxPixels);
            OptionRules.CheckReference(file.Header.Width, file.Header.Height, image.Width, image.Height);
            return PictureDecoder.Decode(file, run, cancellation).Picture;
        }
        catch (DeblurException fault) when (fault.Code != ErrorCodes.ReferenceSizeMismatch)
        {
            throw new DeblurException(fault.Code, $"The reference cannot be used. {fault.Message}");
        }
    }
}
