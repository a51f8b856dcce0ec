using System.Diagnostics;
using Deblur.Imaging.Formats;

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
        var options = settings.ToOptions() with { Kernel = field is null ? kernel : null, Field = field };
        OptionRules.Check(options with { ReferenceKernel = referenceKernel }, image.Width, image.Height);
        if (mask is not null)
        {
            OptionRules.CheckMask(mask.Width, mask.Height, image.Width, image.Height);
        }

        if (reference is not null)
        {
            OptionRules.CheckReference(reference.Width, reference.Height, image.Width, image.Height);
        }

        var output = settings.OutputFor(image);
        output.CheckHolds(image.Width, image.Height);
        if (output.Format == PictureFormat.Tiff && image.WhyStackIsTooLarge is { } reason)
        {
            throw new DeblurException(ErrorCodes.TooManyPixels, reason);
        }
    }

    /// <exception cref="DeblurException">The input is at fault, and trying again will not help.</exception>
    public static JobOutput Run(JobInput job, IProgress<DeblurProgress>? progress = null, CancellationToken cancellation = default) =>
        RunContext.Run(
            run =>
            {
                var start = Stopwatch.GetTimestamp();
                return new DeblurTask(new OpenedJob(job), run, cancellation).Run(start);
            },
            job.Cores,
            progress,
            cancellation);
}
