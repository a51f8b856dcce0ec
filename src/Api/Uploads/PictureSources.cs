using Deblur.Api.Access;
using Deblur.Api.Errors;
using Deblur.Api.Jobs;
using Deblur.Api.Limits;
using Deblur.Imaging.Codecs;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Options;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Pictures;
using Deblur.Infrastructure.Queue;

namespace Deblur.Api.Uploads;

/// <summary>A new job's picture. One of <see cref="File"/>, <see cref="UploadId"/> and <see cref="JobId"/> says where it is.</summary>
internal sealed record PictureSource(PictureHeader Header, string Name, long Bytes)
{
    public JobFile? File { get; init; }

    public Guid? UploadId { get; init; }

    public Guid? JobId { get; init; }
}

/// <summary>Finds a new job's picture, and reads its header: in the form, in a finished upload, or with another job.</summary>
internal sealed class PictureSources(JobReader jobs, PictureStore pictures, UploadStore uploads, LimitsSettings limits)
{
    private static readonly JobOption[] Ways = [JobOptions.Image, JobOptions.Upload, JobOptions.ImageFrom];

    public Task<PictureSource> FindAsync(JobForm form, Caller caller) => form.Given.Intersect(Ways).ToList() switch
    {
        [] => throw new DeblurException(
            Problems.MissingImage, "The form has no image, no upload and no imageFrom. With curl, write -F image=@photo.jpg."),
        [var one, var other, ..] => throw new DeblurException(
            ErrorCodes.InvalidValue, $"Both {one.Name} and {other.Name} are given. Give one of them."),
        [var way] when way == JobOptions.Upload => FromUploadAsync(form.Text(way)!, caller),
        [var way] when way == JobOptions.ImageFrom => FromJobAsync(form.JobId(way)!.Value, caller),
        _ => Task.FromResult(FromFile(form.File(JobOptions.Image)!, caller)),
    };

    private PictureSource FromFile(UploadedFile file, Caller caller)
    {
        var header = PictureHeader.Read(file.Content, limits.For(caller).MaxPixels);
        return new PictureSource(header, file.Name, file.Content.Length)
        {
            File = new JobFile(FileRole.Original, header.Format.MediaType(), file.Content),
        };
    }

    // A tus client knows an upload by its address, which ends in the id.
    private async Task<PictureSource> FromUploadAsync(string idOrAddress, Caller caller)
    {
        var upload = Guid.TryParse(idOrAddress.Split('/')[^1], out var id)
            ? await uploads.FindAsync(caller.Owner, id) ?? throw Problems.NoSuchUpload(id)
            : throw new DeblurException(ErrorCodes.InvalidValue, "upload must be the id of an upload, or its address.");
        if (upload.Received < upload.Length)
        {
            throw new DeblurException(
                Problems.UploadUnfinished, $"The upload has {upload.Received} of its {upload.Length} bytes. Send the rest first.");
        }

        await using var stored = await pictures.OpenAsync(upload, CancellationToken.None);
        return new PictureSource(await ReadHeaderAsync(stored, caller), upload.Name, upload.Length) { UploadId = id };
    }

    private async Task<PictureSource> FromJobAsync(Guid id, Caller caller)
    {
        var source = await jobs.GetAsync(caller, id);
        var bytes = await pictures.LengthAsync(id, FileRole.Original) ?? throw Problems.NoSuchJob(id);
        return new PictureSource(source.Header ?? await RecoverHeaderAsync(source, caller), source.ImageName, bytes) { JobId = id };
    }

    // An earlier version kept no header with the job.
    private async Task<PictureHeader> RecoverHeaderAsync(Job source, Caller caller)
    {
        var file = await pictures.OpenAsync(source.Id, FileRole.Original, CancellationToken.None) ?? throw Problems.NoSuchJob(source.Id);
        await using var stored = file.Content;
        return await ReadHeaderAsync(stored, caller);
    }

    private Task<PictureHeader> ReadHeaderAsync(Stream stored, Caller caller) =>
        StoredHeaderReader.ReadHeaderAsync(stored, limits.For(caller).MaxPixels);
}
