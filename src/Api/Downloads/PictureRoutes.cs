using Deblur.Api.Access;
using Deblur.Api.Errors;
using Deblur.Api.Jobs;
using Deblur.Api.Requests;
using Deblur.Imaging;
using Deblur.Imaging.Formats;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Pictures;
using Deblur.Infrastructure.Queue;
using Microsoft.Net.Http.Headers;

namespace Deblur.Api.Downloads;

/// <summary>A job's pictures, in three sizes.</summary>
internal static class PictureRoutes
{
    private static readonly RequestParameter AsPreview = RequestParameter.Switch(
        "preview",
        $"A version that any browser shows, {Preview.LongestSide} px at most. The input's exists once the job's hasPreview is true.");

    private static readonly RequestParameter AsThumbnail = RequestParameter.Switch(
        "thumbnail", $"Like preview, but {Preview.ThumbnailSide} px at most.");

    private static readonly Sizes Result = new(FileRole.Result, FileRole.ResultPreview, FileRole.ResultThumbnail);
    private static readonly Sizes Original = new(FileRole.Original, FileRole.OriginalPreview, FileRole.OriginalThumbnail);

    public static void MapPictures(this RouteGroupBuilder jobs)
    {
        MapSizes(jobs, "result", Result).WithName("getResult").WithSummary("Download the result");
        MapSizes(jobs, "original", Original).WithName("getOriginal").WithSummary("Download the input");
        Map(jobs, "mask", SendMaskAsync, Enum.GetValues<PictureFormat>(), DownloadName.Label)
            .WithName("getMask")
            .WithSummary("Download the mask that was sent")
            .WithErrors(Problems.NoMask);
    }

    public static PictureFormat Format(this JobFile picture) =>
        Enum.GetValues<PictureFormat>().First(format => format.MediaType() == picture.MediaType);

    private static RouteHandlerBuilder MapSizes(RouteGroupBuilder group, string route, Sizes sizes)
    {
        var send = async (Guid id, HttpContext context, Caller caller, JobReader jobs, PictureStore pictures) =>
            await SendPictureAsync(await jobs.GetAsync(caller, id), sizes, context, pictures);
        var formats = Enum.GetValues<PictureFormat>().Where(format => sizes == Original || format.IsWritable());
        return Map(group, route, send, formats, AsPreview, AsThumbnail, DownloadName.Label)
            .WithErrors(Problems.NoResult, ErrorCodes.InvalidValue);
    }

    private static RouteHandlerBuilder Map(
        RouteGroupBuilder group, string route, Delegate send, IEnumerable<PictureFormat> formats, params object[] parameters)
    {
        string[] types = [.. formats.Select(format => format.MediaType())];
        group.MapMethods($"{{id:guid}}/{route}", [HttpMethods.Head], send).WithMetadata(parameters).AllowLinks().ExcludeFromDescription();
        return group.MapGet($"{{id:guid}}/{route}", send)
            .WithMetadata(parameters)
            .WithDescription("The picture has an ETag, and a broken download can go on with Range.")
            .Produces<Stream>(StatusCodes.Status200OK, types[0], types[1..])
            .Produces<Stream>(StatusCodes.Status206PartialContent, types[0], types[1..])
            .Produces(StatusCodes.Status304NotModified)
            .AllowLinks()
            .WithErrors(Problems.NotFound, Problems.PreconditionFailed, Problems.RangeNotSatisfiable, Problems.StorageUnavailable);
    }

    private static async Task<IResult> SendPictureAsync(Job job, Sizes sizes, HttpContext context, PictureStore pictures)
    {
        var (preview, thumbnail) = (AsPreview.ReadSwitch(context.Request), AsThumbnail.ReadSwitch(context.Request));
        if (sizes == Result ? !job.HasResult : (preview || thumbnail) && !job.CanShowOriginal)
        {
            throw new DeblurException(Problems.NoResult, $"The picture does not exist. {job.WhyNothing()}");
        }

        // A picture that is its own preview or thumbnail is stored once.
        var aborted = context.RequestAborted;
        var file = (thumbnail ? await pictures.OpenAsync(job.Id, sizes.Thumbnail, aborted) : null)
            ?? (thumbnail || preview ? await pictures.OpenAsync(job.Id, sizes.Preview, aborted) : null)
            ?? await pictures.OpenAsync(job.Id, sizes.Full, aborted)
            ?? throw Problems.NoSuchJob(job.Id);
        if (thumbnail && file.Role != sizes.Thumbnail && Math.Max(job.Width, job.Height) > Preview.ThumbnailSide)
        {
            // Earlier workers made no thumbnails. A preview is safe to decode here: it is small, and a worker has written or read it.
            var bytes = await file.ReadAsync(aborted) ?? throw Problems.NoSuchJob(job.Id);
            var small = Preview.Thumbnail(bytes, aborted);
            file = new JobFile(sizes.Thumbnail, small?.MediaType ?? file.MediaType, small?.Bytes ?? bytes);
        }

        return Send(job, file, sizes == Result ? ".deblurred" : "", context.Response);
    }

    private static async Task<IResult> SendMaskAsync(Guid id, HttpContext context, Caller caller, JobReader jobs, PictureStore pictures)
    {
        var job = await jobs.GetAsync(caller, id);
        if (await pictures.OpenAsync(id, FileRole.Mask, context.RequestAborted) is not { } mask)
        {
            // The job may have been deleted since it was read.
            await jobs.GetAsync(caller, id);
            throw new DeblurException(Problems.NoMask, "The job was given no mask. Its options say what it was given.");
        }

        return Send(job, mask, ".mask", context.Response);
    }

    private static IResult Send(Job job, JobFile file, string label, HttpResponse response)
    {
        DownloadName.Set(response, job.ImageName, label + file.Format().Extension());

        // A job's files never change.
        var tag = new EntityTagHeaderValue($"\"{job.Id:N}-{(int)file.Role}\"");
        return Results.Stream(file.Content, file.MediaType, entityTag: tag, enableRangeProcessing: true);
    }

    private sealed record Sizes(FileRole Full, FileRole Preview, FileRole Thumbnail);
}
