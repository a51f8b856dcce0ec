using System.Diagnostics;
using System.Net.Mime;
using Deblur.Api.Access;
using Deblur.Api.Errors;
using Deblur.Api.Jobs;
using Deblur.Api.Limits;
using Deblur.Api.Webhooks;
using Deblur.Imaging;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Storage;

namespace Deblur.Api.Uploads;

/// <summary>Turns a form into a job and its files, refusing whatever can be refused without decoding a picture.</summary>
internal sealed class FormChecker(
    JobReader jobs, PictureStore pictures, LimitsSettings limits, JobsSettings lifetimes, WebhookSettings webhooks)
{
    // The largest kernel, as UTF-16 text with every digit of a double, is under half of this.
    private const int MostKernelBytes = 8 << 20;

    public async Task<(Job Job, List<JobFile> Files)> CheckAsync(JobForm form, Caller caller)
    {
        var settings = JobSettings.Parse(form.Fields);
        var webhookUrl = form.Text(JobOptions.WebhookUrl) is { } url ? webhooks.CheckUrl(url).AbsoluteUri : null;
        var upload = form.File(JobOptions.Image)
            ?? throw new DeblurException(Problems.MissingImage, "The form has no image. With curl, write -F image=@photo.jpg.");
        var image = PictureHeader.Read(upload.Content, limits.MaxPixels);
        List<JobFile> files = [new(FileRole.Original, image.Format.MediaType(), upload.Content)];

        var kernel = ReadKernel(form.File(JobOptions.Kernel), FileRole.GivenKernel, files);
        if (form.Text(JobOptions.KernelFrom) is { } source)
        {
            var (csv, light) = kernel is null
                ? await BorrowKernelAsync(source, caller)
                : throw new DeblurException(ErrorCodes.InvalidValue, "Both kernel and kernelFrom are given. Give one of them.");
            files.Add(new JobFile(FileRole.GivenKernel, MediaTypeNames.Text.Csv, csv));
            kernel = KernelFile.Read(csv).Kernel;
            settings = settings.Light == Light.Auto ? settings with { Light = light } : settings;
        }

        var reference = ReadReference(form.File(JobOptions.Reference), files);
        var referenceKernel = ReadKernel(form.File(JobOptions.ReferenceKernel), FileRole.ReferenceKernel, files);
        Pipeline.Check(settings, image, kernel, reference, referenceKernel);

        var now = Job.Now();
        var job = new Job
        {
            Id = Guid.CreateVersion7(now),
            Owner = caller.Owner,
            Settings = settings,
            ImageName = upload.Name,
            Width = image.Width,
            Height = image.Height,
            Format = image.Format,
            UploadedPixels = (long)image.Width * image.Height * (reference is null ? 1 : 2),
            UploadedBytes = files.Sum(file => file.Content.Length),
            CreatedAt = now,
            ExpiresAt = now + lifetimes.Retention,
            WebhookUrl = webhookUrl,
            TraceParent = Activity.Current is { IdFormat: ActivityIdFormat.W3C } request ? request.Id : null,
        };
        return (job, files);
    }

    private static Kernel? ReadKernel(UploadedFile? file, FileRole role, List<JobFile> files) => Read(file, content =>
    {
        var bytes = content.Length <= MostKernelBytes
            ? new byte[content.Length]
            : throw new DeblurException(ErrorCodes.KernelTooLarge, $"It has {content.Length} bytes, and the limit is {MostKernelBytes}.");
        content.Position = 0;
        content.ReadExactly(bytes);
        files.Add(new JobFile(role, MediaTypeNames.Application.Octet, bytes));
        return KernelFile.Read(bytes).Kernel;
    });

    // With several files in the form, an error must say which one it is about.
    private static T? Read<T>(UploadedFile? file, Func<Stream, T> read)
        where T : class
    {
        try
        {
            return file is null ? null : read(file.Content);
        }
        catch (DeblurException fault)
        {
            throw new DeblurException(fault.Code, $"The file given as {file?.Option.Name} cannot be used. {fault.Message}");
        }
    }

    private PictureHeader? ReadReference(UploadedFile? file, List<JobFile> files) => Read(file, content =>
    {
        var header = PictureHeader.Read(content, limits.MaxPixels);
        files.Add(new JobFile(FileRole.Reference, header.Format.MediaType(), content));
        return header;
    });

    // The weights are copied, so the new job does not depend on the old one staying.
    private async Task<(byte[] Csv, Light Light)> BorrowKernelAsync(string source, Caller caller)
    {
        var job = Guid.TryParse(source, out var id)
            ? await jobs.GetAsync(caller, id)
            : throw new DeblurException(ErrorCodes.InvalidValue, "kernelFrom must be the id of a job.");
        return job.Report is { } report && await pictures.ReadAsync(id, FileRole.Kernel, CancellationToken.None) is { } csv
            ? (csv, report.Light)
            : throw new DeblurException(
                Problems.KernelUnavailable, $"The job {id} has no kernel to give. kernelFrom takes a job whose outcome is deblurred.");
    }
}
