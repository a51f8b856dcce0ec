using System.Diagnostics;
using System.Net.Mime;
using System.Text;
using Deblur.Api.Access;
using Deblur.Api.Errors;
using Deblur.Api.Jobs;
using Deblur.Api.Limits;
using Deblur.Api.Webhooks;
using Deblur.Imaging;
using Deblur.Imaging.Codecs;
using Deblur.Imaging.Fields;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Options;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Pictures;
using Deblur.Infrastructure.Queue;

namespace Deblur.Api.Uploads;

/// <summary>Turns a form into a job and its files, refusing whatever can be refused without decoding a picture.</summary>
internal sealed class FormChecker(
    PictureSources sources, JobReader jobs, PictureStore pictures, LimitsSettings limits, JobsSettings defaults, WebhookSettings webhooks)
{
    // A field may be the largest file that is given as a kernel.
    private const int MostKernelBytes = FieldJson.MaxBytes;

    public async Task<NewJob> CheckAsync(JobForm form, Caller caller)
    {
        var asked = JobOptions.Parse(form.Fields);
        var webhookUrl = form.Text(JobOptions.WebhookUrl) is { } url ? webhooks.CheckUrl(url).AbsoluteUri : null;
        var allowance = limits.For(caller);
        var picture = await sources.FindAsync(form, caller);
        var image = picture.Header;
        if (picture.UploadId is not null && picture.Bytes + form.Files.Sum(file => file.Content.Length) > allowance.MaxUploadBytes)
        {
            throw RequestBody.TooLarge(allowance.MaxUploadBytes);
        }

        List<JobFile> files = [];
        var given = ReadKernel(form.File(JobOptions.Kernel), FileRole.GivenKernel, files);
        var lender = form.JobId(JobOptions.KernelFrom) is not { } lenderId ? null
            : given is null ? await jobs.GetAsync(caller, lenderId)
            : throw new DeblurException(ErrorCodes.InvalidValue, "Both kernel and kernelFrom are given. Give one of them.");
        var field = lender is null ? given?.Field : await BorrowBlurAsync(lender, files);
        var settings = Settle(asked, namesFinish: form.Text(JobOptions.Finish) is not null, lender?.Report, image);
        var mask = ReadPicture(form.File(JobOptions.Mask), FileRole.Mask, allowance, files);
        var reference = ReadPicture(form.File(JobOptions.Reference), FileRole.Reference, allowance, files);
        var referenceKernel = ReadKernel(form.File(JobOptions.ReferenceKernel), FileRole.ReferenceKernel, files);
        Pipeline.Check(settings, image, given?.Kernel, reference, referenceKernel?.Kernel, field, mask);

        // Only a TIFF result holds more than the first page.
        var stack = settings.Task == JobTask.Deblur && settings.OutputFor(image).Format == PictureFormat.Tiff ? image.Stack : null;
        var (pagePixels, pages) = stack is null ? (PixelsOf(image), 1) : ((long)stack.LargestPagePixels, image.Pages);
        var bytes = picture.Bytes + files.Sum(file => file.Content.Length);
        var kernelSize = LongestKernelSide(field, given?.Kernel ?? settings.Shape?.ToKernel());
        var cost = JobCost.Of(settings, pagePixels, pages, blurIsKnown: kernelSize is not null);
        var now = Job.Now();
        var job = new Job
        {
            Id = Guid.CreateVersion7(now),
            Owner = caller.Owner,
            Settings = settings,
            Options = OptionsEcho.Of(form.Given.Select(option => (option, form.Text(option) ?? NameOf(form.File(option)!))), asked),
            Revision = JobRevisions.Needed(form.Given, settings, files, image.Format, pictures.HasBucket),
            ImageName = picture.Name,
            Width = image.Width,
            Height = image.Height,
            Format = image.Format,
            Header = image,
            UploadedPixels = pagePixels + PixelsOf(reference) + PixelsOf(mask),
            UploadedBytes = bytes + (long)(stack?.SampleBytes ?? 0),
            GivenKernelSize = kernelSize,
            StoredBytes = bytes,
            Cost = cost,
            Lane = JobCost.LaneOf(settings, cost),
            CreatedAt = now,
            ExpiresAt = now + defaults.Retention,
            WebhookUrl = webhookUrl,
            TraceParent = Activity.Current is { IdFormat: ActivityIdFormat.W3C } request ? request.Id : null,
        };
        return new NewJob(job, picture.File is { } original ? [original, .. files] : files)
        {
            Pixels = pages * pagePixels,
            PictureFrom = picture.JobId,
            Upload = picture.UploadId,
        };
    }

    private static string NameOf(UploadedFile file) => file.Name.Length > 0 ? file.Name : file.Option.Name;

    private static int? LongestKernelSide(BlurField? field, Kernel? kernel) =>
        field is not null ? Math.Max(field.LargestKernel.Width, field.LargestKernel.Height)
        : kernel is not null ? Math.Max(kernel.Width, kernel.Height)
        : null;

    private static long PixelsOf(PictureHeader? header) => (long?)header?.Width * header?.Height ?? 0;

    private static KernelFile? ReadKernel(UploadedFile? file, FileRole role, List<JobFile> files) => Read(file, content =>
    {
        var bytes = content.Length <= MostKernelBytes
            ? new byte[content.Length]
            : throw new DeblurException(ErrorCodes.KernelTooLarge, $"It has {content.Length} bytes, and the limit is {MostKernelBytes}.");
        content.Position = 0;
        content.ReadExactly(bytes);
        var kernel = KernelFile.Read(bytes);
        var isField = kernel.Field is not null;
        files.Add(isField && role == FileRole.ReferenceKernel
            ? new JobFile(role, MediaTypeNames.Text.Csv, Encoding.UTF8.GetBytes(KernelFile.ToCsv(kernel.Kernel)))
            : new JobFile(isField ? FileRole.GivenField : role, MediaTypeNames.Application.Octet, bytes));
        return kernel;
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

    private static PictureHeader? ReadPicture(UploadedFile? file, FileRole role, Allowance allowance, List<JobFile> files) =>
        Read(file, content =>
        {
            var header = PictureHeader.Read(content, allowance.MaxPixels);
            files.Add(new JobFile(role, header.Format.MediaType(), content));
            return header;
        });

    // The finish is fixed here, so that a job runs as it was accepted whatever the worker's version and settings.
    private JobSettings Settle(JobSettings asked, bool namesFinish, JobReport? lender, PictureHeader image)
    {
        var settings = asked with
        {
            Light = asked.Light == Light.Auto ? lender?.Light ?? Light.Auto : asked.Light,
            Finish = namesFinish ? asked.Finish : lender?.Finish ?? defaults.DefaultFinish,
        };
        return settings with { Finish = settings.FinishFor(image) };
    }

    // It is copied, so the new job does not depend on the old one staying.
    private async Task<BlurField> BorrowBlurAsync(Job source, List<JobFile> files)
    {
        var blur = await pictures.ReadBlurAsync(source, CancellationToken.None) ?? throw new DeblurException(
            Problems.KernelUnavailable, $"The job {source.Id} has no kernel to give. kernelFrom takes a job whose outcome is deblurred.");
        files.Add(StoredBlurs.AsGiven(blur));
        return blur;
    }
}
