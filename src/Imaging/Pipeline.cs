using System.Diagnostics;

namespace Deblur.Imaging;

/// <summary>From a file to a file and a report. The worker and the command line both come here, so they cannot disagree.</summary>
internal static class Pipeline
{
    /// <summary>Refuses whatever can be refused from headers alone.</summary>
    public static void Check(
        JobSettings settings,
        PictureHeader image,
        Kernel? kernel = null,
        PictureHeader? reference = null,
        Kernel? referenceKernel = null,
        BlurField? field = null,
        PictureHeader? mask = null)
    {
        var options = settings.ToOptions() with { Kernel = field is null ? kernel : null, Field = field, ReferenceKernel = referenceKernel };
        OptionRules.Check(options, image.Width, image.Height);
        if (mask is not null)
        {
            OptionRules.CheckMask(mask.Width, mask.Height, image.Width, image.Height);
        }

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
        var reference = AsPart("reference", job.Reference, bytes => PictureFile.Open(bytes, job.MaxPixels));
        var mask = AsPart("mask", job.Mask, bytes => PictureFile.Open(bytes, job.MaxPixels));
        Check(job.Settings, file.Header, job.Kernel?.Kernel, reference?.Header, job.ReferenceKernel?.Kernel, job.Kernel?.Field, mask?.Header);
        var input = PictureDecoder.Decode(file, run, cancellation);
        var options = job.Settings.ToOptions() with
        {
            Kernel = job.Kernel is { Field: null } known ? known.Kernel : null,
            Field = job.Kernel?.Field,
            Mask = AsPart("mask", mask, part => PictureDecoder.Decode(part, run, cancellation).Picture),
            FocalLength = file.Container.Exif?.FocalLength,
            Reference = AsPart("reference", reference, part => PictureDecoder.Decode(part, run, cancellation).Picture),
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
        var report = new JobReport(result.Outcome, result.Confidence, result.Light, summary, metrics, warnings)
        {
            Field = result.Field is { } field ? new FieldSummary(field.Kind) : null,
        };
        return new JobOutput(encoded, report, result.Field) { OriginalPreview = originalPreview, ResultPreview = resultPreview };

        (T, EncodedPicture?) WithPreview<T>(Func<T> step, Func<EncodedPicture?> preview) =>
            job.WithPreviews ? run.Both(step, preview) : (step(), null);
    }

    // A fault in a job's other pictures must not read as one in the blurred picture.
    private static TResult? AsPart<T, TResult>(string role, T? part, Func<T, TResult> read)
        where TResult : class
    {
        try
        {
            return part is null ? null : read(part);
        }
        catch (DeblurException fault)
        {
            throw new DeblurException(fault.Code, $"The {role} cannot be used. {fault.Message}");
        }
    }
}
