using System.Globalization;
using System.Net.Mime;
using System.Text;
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

/// <summary>A blur: what a point of light looks like after it.</summary>
/// <param name="Width" example="3">Weights in a row; always odd.</param>
/// <param name="Height" example="1">Rows; always odd.</param>
/// <param name="Weights" example="[[0.25, 0.5, 0.25]]">Rows from the top. They are not negative, and sum to 1.</param>
internal sealed record KernelView(int Width, int Height, IEnumerable<float[]> Weights);

/// <summary>The blur that a job removed.</summary>
internal static class BlurRoutes
{
    private static readonly RequestParameter KernelFormat = RequestParameter.Choice(
        "format", "json by default. The CSV and the PNG can be sent back as a kernel.", ["json", "csv", "png"]);

    private static readonly RequestParameter Place = RequestParameter.Text(
        "at", "x,y in the upright picture: the kernel there. Left out, the one at the centre of the picture or of its blurred part.");

    public static void MapBlurs(this RouteGroupBuilder jobs)
    {
        jobs.MapGet("{id:guid}/kernel", SendKernelAsync)
            .WithName("getKernel")
            .WithSummary("Get the kernel")
            .WithDescription("The blur that was removed, in the convolution convention.")
            .WithMetadata(KernelFormat, Place, DownloadName.Label)
            .Produces<KernelView>(
                StatusCodes.Status200OK, MediaTypeNames.Application.Json, MediaTypeNames.Text.Csv, MediaTypeNames.Image.Png)
            .AllowLinks()
            .WithErrors(Problems.NotFound, Problems.NoKernel, Problems.StorageUnavailable, ErrorCodes.InvalidValue);
        jobs.MapGet("{id:guid}/field", SendFieldAsync)
            .WithName("getField")
            .WithSummary("Get the blur everywhere")
            .WithDescription("JSON with a version and a kind. Sent back as kernel, it reproduces the result.")
            .WithMetadata(DownloadName.Label)
            .Produces<object>(StatusCodes.Status200OK, MediaTypeNames.Application.Json)
            .AllowLinks()
            .WithErrors(Problems.NotFound, Problems.NoKernel, Problems.StorageUnavailable);
    }

    private static async Task<IResult> SendKernelAsync(Guid id, HttpContext context, Caller caller, JobReader jobs, PictureStore pictures)
    {
        var job = await jobs.GetAsync(caller, id);
        var format = KernelFormat.ReadChoice(context.Request) ?? "json";
        var place = ReadPlace(context.Request, job);
        var blur = await pictures.ReadBlurAsync(job, context.RequestAborted) ?? throw NoKernel(job);
        var kernel = place is var (x, y) ? blur.KernelAt(x, y) : blur.Kernel;
        DownloadName.Set(context.Response, job.ImageName, $".kernel.{format}");
        return format switch
        {
            "csv" => Results.Bytes(Encoding.UTF8.GetBytes(KernelFile.ToCsv(kernel)), MediaTypeNames.Text.Csv),
            "png" => Results.Bytes(KernelFile.ToPng(kernel), MediaTypeNames.Image.Png),
            _ => Results.Ok(new KernelView(kernel.Width, kernel.Height, kernel.Weights.ToArray().Chunk(kernel.Width))),
        };
    }

    private static async Task<IResult> SendFieldAsync(Guid id, HttpContext context, Caller caller, JobReader jobs, PictureStore pictures)
    {
        var job = await jobs.GetAsync(caller, id);
        var field = await pictures.OpenFieldAsync(job, context.RequestAborted) ?? throw NoKernel(job);
        DownloadName.Set(context.Response, job.ImageName, ".field.json");
        return Results.Stream(field.Content, MediaTypeNames.Application.Json);
    }

    private static DeblurException NoKernel(Job job) => new(Problems.NoKernel, $"There is no kernel. {job.WhyNothing()}");

    private static (int X, int Y)? ReadPlace(HttpRequest request, Job job)
    {
        return Place.Read(request) is not { } text ? null
            : text.Split(',') is [var across, var down] && Below(job.Width, across) is { } x && Below(job.Height, down) is { } y ? (x, y)
            : throw Place.Wrong($"two whole numbers, x,y, from 0,0 to {job.Width - 1},{job.Height - 1}");

        static int? Below(int limit, string text) =>
            int.TryParse(text, CultureInfo.InvariantCulture, out var value) && value >= 0 && value < limit ? value : null;
    }
}
