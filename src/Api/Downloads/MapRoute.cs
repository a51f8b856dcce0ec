using System.Net.Mime;
using Deblur.Api.Access;
using Deblur.Api.Errors;
using Deblur.Api.Jobs;
using Deblur.Api.Requests;
using Deblur.Imaging;
using Deblur.Imaging.Formats;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Pictures;
using Deblur.Infrastructure.Queue;

namespace Deblur.Api.Downloads;

/// <summary>The blur at each place, on a grid that spans the upright picture.</summary>
/// <param name="Width" example="2">Cells in a row.</param>
/// <param name="Height" example="1">Rows.</param>
/// <param name="Sizes" example="[[0, 23.5]]">Rows from the top: the blur's longest extent in the picture's pixels; 0 where sharp.</param>
/// <param name="Detail" example="[[1, 0.97]]">The same rows: the chance that there is anything to see there.</param>
internal sealed record BlurMapView(int Width, int Height, float[][] Sizes, float[][] Detail);

internal static class MapRoute
{
    private static readonly RequestParameter Format = RequestParameter.Choice("format", "png by default.", ["png", "json"]);

    public static void MapBlurMap(this RouteGroupBuilder jobs) => jobs.MapGet("{id:guid}/map", SendAsync)
        .WithName("getMap")
        .WithSummary("Get the map of the blur")
        .WithDescription("A small grey PNG whose level is 32 log2(1 + size), so black is sharp; or, as JSON, the sizes in pixels.")
        .WithMetadata(Format, DownloadName.Label)
        .Produces<BlurMapView>(StatusCodes.Status200OK, MediaTypeNames.Application.Json, MediaTypeNames.Image.Png)
        .AllowLinks()
        .WithErrors(Problems.NotFound, Problems.NoMap, Problems.StorageUnavailable, ErrorCodes.InvalidValue);

    private static async Task<IResult> SendAsync(Guid id, HttpContext context, Caller caller, JobReader jobs, PictureStore pictures)
    {
        var job = await jobs.GetAsync(caller, id);
        var format = Format.ReadChoice(context.Request) ?? "png";
        var map = await pictures.ReadMapAsync(job, context.RequestAborted) ?? throw NoMap(job);
        DownloadName.Set(context.Response, job.ImageName, $".map.{format}");
        return format == "png"
            ? Results.Bytes(MapFile.ToPng(map), MediaTypeNames.Image.Png)
            : Results.Ok(new BlurMapView(map.Width, map.Height, map.Sizes, map.Detail));
    }

    private static DeblurException NoMap(Job job)
    {
        var reason = job.Status == JobStatus.Succeeded ? "To get one, send task=check with this job in imageFrom." : job.WhyNothing();
        return new DeblurException(Problems.NoMap, $"The job has no map. {reason}");
    }
}
