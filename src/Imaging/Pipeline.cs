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
        settings.CheckOutput();
        var options = settings.ToOptions() with { Kernel = field is null ? kernel : null, Field = field };
        var output = settings.OutputFor(image);
        var pages = output.Format == PictureFormat.Tiff && settings.Task == JobTask.Deblur ? image.ExtremePages : null;
        foreach (var (index, width, height) in (PageSize[])[new(0, image.Width, image.Height), .. pages ?? []])
        {
            Blame.OnPage(index, () =>
            {
                OptionRules.Check(options with { ReferenceKernel = referenceKernel }, width, height);
                OptionRules.CheckMask(mask?.Width ?? width, mask?.Height ?? height, width, height);
            });
        }

        if (reference is not null)
        {
            OptionRules.CheckReference(reference.Width, reference.Height, image.Width, image.Height);
        }

        if (settings.Task == JobTask.Check)
        {
            return;
        }

        output.CheckHolds(image.Width, image.Height);
        if (output.Format == PictureFormat.Tiff && image.WhyStackIsTooLarge is { } reason)
        {
            throw new DeblurException(ErrorCodes.TooManyPixels, reason);
        }
    }

    /// <exception cref="DeblurException">The input is at fault, and trying again will not help.</exception>
    public static JobOutput Run(JobInput job, IProgress<DeblurProgress>? progress = null, CancellationToken cancellation = default) =>
        RunContext.Run(run => new DeblurTask(new OpenedJob(job), run, cancellation).Run(), job.Cores, progress, cancellation);

    /// <summary>For a job whose task is <see cref="JobTask.Check"/>. It looks at the whole picture, whatever the other options.</summary>
    /// <exception cref="DeblurException">The input is at fault, and trying again will not help.</exception>
    public static CheckOutput RunCheck(
        JobInput job, IProgress<DeblurProgress>? progress = null, CancellationToken cancellation = default) =>
        RunContext.Run(run => CheckTask.Run(new OpenedJob(job), run, cancellation), job.Cores, progress, cancellation);
}
