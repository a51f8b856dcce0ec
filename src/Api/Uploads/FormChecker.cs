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
using Deblur.Imaging.Formats;
using Deblur.Imaging.Options;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Pictures;
using Deblur.Infrastructure.Queue;

namespace Deblur.Api.Uploads;

/// <summary>Turns a form into a job and its files, refusing whatever can be refused without decoding a picture.</summary>
internal sealed class FormChecker(
    JobReader jobs, PictureStore pictures, LimitsSettings limits, JobsSettings lifetimes, WebhookSettings webhooks)
{
    // The largest kernel, as UTF-16 text with every digit of a double, is under half of this.
    private const int MostKernelBytes = 8 << 20;

    public async Task<NewJob> CheckAsync(JobForm form, Caller caller)
    {
        var settings = JobOptions.Parse(form.Fields);
        var options = OptionsEcho.Of(form.Given.Select(option => (option, form.Text(option) ?? NameOf(form.File(option)!))), settings);
        var webhookUrl = form.Text(JobOptions.WebhookUrl) is { } url ? webhooks.CheckUrl(url).AbsoluteUri : null;
        List<JobFile> files = [];
        var (image, name, shared) = (form.File(JobOptions.Image), form.Text(JobOptions.ImageFrom)) switch
        {
            ({ } upload, null) => (ReadPicture(upload.Content, FileRole.Original, files), upload.Name, null),
            (null, { } id) => await SharePictureAsync(await FindSourceAsync(JobOptions.ImageFrom, id, caller)),
            (null, null) => throw new DeblurException(
                Problems.MissingImage, "The form has no image, and no imageFrom. With curl, write -F image=@photo.jpg."),
            _ => throw new DeblurException(ErrorCodes.InvalidValue, "Both image and imageFrom are given. Give one of them."),
        };

        var given = ReadKernel(form.File(JobOptions.Kernel), FileRole.GivenKernel, files);
        var (kernel, field) = (given?.Kernel, given?.Field);
        if (form.Text(JobOptions.KernelFrom) is { } text)
        {
            var source = given is null
                ? await FindSourceAsync(JobOptions.KernelFrom, text, caller)
                : throw new DeblurException(ErrorCodes.InvalidValue, "Both kernel and kernelFrom are given. Give one of them.");
            field = await BorrowBlurAsync(source, files);
            settings = settings.Light == Light.Auto ? settings with { Light = source.Report!.Light ?? Light.Auto } : settings;
        }

        var mask = Read(form.File(JobOptions.Mask), content => ReadPicture(content, FileRole.Mask, files));
        var reference = Read(form.File(JobOptions.Reference), content => ReadPicture(content, FileRole.Reference, files));
        var referenceKernel = ReadKernel(form.File(JobOptions.ReferenceKernel), FileRole.ReferenceKernel, files);
        Pipeline.Check(settings, image, kernel, reference, referenceKernel?.Kernel, field, mask);

        var stack = settings.OutputFor(image).Format == PictureFormat.Tiff ? image.Stack : null;
        var now = Job.Now();
        var job = new Job
        {
            Id = Guid.CreateVersion7(now),
            Owner = caller.Owner,
            Settings = settings,
            Options = options,
            Revision = JobRevisions.Needed(form.Given, files, image.Format, pictures.HasBucket),
            ImageName = name,
            Width = image.Width,
            Height = image.Height,
            Format = image.Format,
            UploadedPixels = ((long?)stack?.LargestPagePixels ?? PixelsOf(image)) + PixelsOf(reference) + PixelsOf(mask),
            UploadedBytes = files.Sum(file => file.Content.Length) + (shared?.Bytes ?? 0) + (long)(stack?.SampleBytes ?? 0),
            CreatedAt = now,
            ExpiresAt = now + lifetimes.Retention,
            WebhookUrl = webhookUrl,
            TraceParent = Activity.Current is { IdFormat: ActivityIdFormat.W3C } request ? request.Id : null,
        };
        return new NewJob(job, files, shared?.JobId);
    }

    private static string NameOf(UploadedFile file) => file.Name.Length > 0 ? file.Name : file.Option.Name;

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

    private PictureHeader ReadPicture(Stream content, FileRole role, List<JobFile> files)
    {
        var header = PictureHeader.Read(content, limits.MaxPixels);
        files.Add(new JobFile(role, header.Format.MediaType(), content));
        return header;
    }

    private async Task<Job> FindSourceAsync(JobOption option, string text, Caller caller) => Guid.TryParse(text, out var id)
        ? await jobs.GetAsync(caller, id)
        : throw new DeblurException(ErrorCodes.InvalidValue, $"{option.Name} must be the id of a job.");

    // The row has all of the header but a TIFF's pages, and whether it is lossless. Yes refuses the least, and the worker checks again.
    private async Task<(PictureHeader, string Name, (Guid JobId, long Bytes)?)> SharePictureAsync(Job source) => (
        source.Format == PictureFormat.Tiff
            ? await ReadStoredHeaderAsync(source)
            : new PictureHeader(source.Width, source.Height, source.Format) { IsLossless = true },
        source.ImageName,
        (source.Id, await pictures.LengthAsync(source.Id, FileRole.Original) ?? throw Problems.NoSuchJob(source.Id)));

    // A header is read synchronously and from all over the file, which storage does not allow.
    private async Task<PictureHeader> ReadStoredHeaderAsync(Job source)
    {
        await using var stored = (await pictures.OpenAsync(source.Id, FileRole.Original, CancellationToken.None))?.Content
            ?? throw Problems.NoSuchJob(source.Id);
        using var copy = new UploadedFile(JobOptions.ImageFrom, source.ImageName);
        await stored.CopyToAsync(copy.Content);
        return copy.Content.Length == stored.Length
            ? PictureHeader.Read(copy.Content, limits.MaxPixels)
            : throw Problems.NoSuchJob(source.Id);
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
