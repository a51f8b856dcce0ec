using System.Net.Mime;
using Deblur.Api.Access;
using Deblur.Api.Errors;
using Deblur.Api.Jobs;
using Deblur.Api.OpenApi;
using Deblur.Imaging;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Storage;
using Microsoft.Net.Http.Headers;

namespace Deblur.Api.Downloads;

/// <summary>A blur: what a point of light looks like after it.</summary>
/// <param name="Width" example="3">Weights in a row; always odd.</param>
/// <param name="Height" example="1">Rows; always odd.</param>
/// <param name="Weights" example="[[0.25, 0.5, 0.25]]">Rows from the top. They are not negative, and sum to 1.</param>
internal sealed record KernelView(int Width, int Height, IEnumerable<float[]> Weights);

/// <summary>A job's pictures and its kernel.</summary>
internal static class DownloadRoutes
{
    private static readonly RequestParameter AsPreview = RequestParameter.Switch(
        "preview", $"A version that any browser shows, {Preview.LongestSide} px at most. It exists once the job has succeeded.");

    private static readonly RequestParameter KernelFormat = RequestParameter.Choice(
        "format", "json by default. The CSV and the PNG can be sent back as a kernel.", ["json", "csv", "png"]);

    public static void MapDownloads(this RouteGroupBuilder jobs)
    {
        MapPicture(jobs, "result", FileRole.Result, FileRole.ResultPreview)
            .WithName("getResult")
            .WithSummary("Download the result");
        MapPicture(jobs, "original", FileRole.Original, FileRole.OriginalPreview)
            .WithName("getOriginal")
            .WithSummary("Download the input");
        jobs.MapGet("{id:guid}/kernel", SendKernelAsync)
            .WithName("getKernel")
            .WithSummary("Get the kernel")
            .WithDescription("The blur that was removed, in the convolution convention.")
            .WithMetadata(KernelFormat)
            .Produces<KernelView>(
                StatusCodes.Status200OK, MediaTypeNames.Application.Json, MediaTypeNames.Text.Csv, MediaTypeNames.Image.Png)
            .WithErrors(Problems.NotFound, Problems.InvalidLink, Problems.NoKernel, ErrorCodes.InvalidValue);
    }

    private static RouteHandlerBuilder MapPicture(RouteGroupBuilder group, string route, FileRole full, FileRole preview)
    {
        var send = async (Guid id, HttpContext context, Caller caller, JobReader jobs, PictureStore pictures) =>
            await SendPictureAsync(
                await jobs.GetAsync(caller, id), full, AsPreview.ReadSwitch(context.Request) ? preview : full, context, pictures);
        var formats = Enum.GetValues<PictureFormat>().Where(format => full == FileRole.Original || format.IsWritable());
        string[] types = [.. formats.Select(format => format.MediaType())];
        group.MapMethods($"{{id:guid}}/{route}", [HttpMethods.Head], send).ExcludeFromDescription();
        return group.MapGet($"{{id:guid}}/{route}", send)
            .WithDescription("The picture has an ETag, and a broken download can go on with Range.")
            .WithMetadata(AsPreview)
            .Produces<Stream>(StatusCodes.Status200OK, types[0], types[1..])
            .Produces<Stream>(StatusCodes.Status206PartialContent, types[0], types[1..])
            .Produces(StatusCodes.Status304NotModified)
            .WithErrors(Problems.NotFound, Problems.InvalidLink, Problems.NoResult, ErrorCodes.InvalidValue)
            .WithErrors(Problems.PreconditionFailed, Problems.RangeNotSatisfiable);
    }

    private static async Task<IResult> SendPictureAsync(
        Job job, FileRole full, FileRole wanted, HttpContext context, PictureStore pictures)
    {
        if (wanted != FileRole.Original && job.Status != JobStatus.Succeeded)
        {
            throw new DeblurException(Problems.NoResult, $"The picture does not exist. {WhyNot(job)}");
        }

        // A picture that is its own preview is stored once.
        var file = await pictures.OpenAsync(job.Id, wanted, context.RequestAborted)
            ?? await pictures.OpenAsync(job.Id, full, context.RequestAborted)
            ?? throw Problems.NoSuchJob(job.Id);
        var format = Enum.GetValues<PictureFormat>().First(format => format.MediaType() == file.MediaType);
        DownloadName.Set(context.Response, job.ImageName, (full == FileRole.Result ? ".deblurred" : "") + format.Extension());

        // A job's files never change.
        var tag = new EntityTagHeaderValue($"\"{job.Id:N}-{(int)file.Role}\"");
        return Results.Stream(file.Content, file.MediaType, entityTag: tag, enableRangeProcessing: true);
    }

    private static async Task<IResult> SendKernelAsync(Guid id, HttpContext context, Caller caller, JobReader jobs, PictureStore pictures)
    {
        var job = await jobs.GetAsync(caller, id);
        var format = KernelFormat.ReadChoice(context.Request) ?? "json";
        var csv = await pictures.ReadAsync(id, FileRole.Kernel, context.RequestAborted)
            ?? throw new DeblurException(Problems.NoKernel, $"There is no kernel. {WhyNot(job)}");
        var kernel = KernelFile.Read(csv).Kernel;
        DownloadName.Set(context.Response, job.ImageName, $".kernel.{format}");
        return format switch
        {
            "csv" => Results.Bytes(csv, MediaTypeNames.Text.Csv),
            "png" => Results.Bytes(KernelFile.ToPng(kernel), MediaTypeNames.Image.Png),
            _ => Results.Ok(new KernelView(kernel.Width, kernel.Height, kernel.Weights.ToArray().Chunk(kernel.Width))),
        };
    }

    private static string WhyNot(Job job) => job.Status switch
    {
        JobStatus.Succeeded => "The picture was left as it was, and the job's warnings say why.",
        JobStatus.Failed => $"The job failed: {job.ErrorDetail}",
        JobStatus.Cancelled => "The job was cancelled.",
        _ => $"The job is {job.Status.Name()}. Wait for it with 'Prefer: wait=60' or its events.",
    };
}
