using System.IO.Compression;
using System.Net.Mime;
using Deblur.Api.Access;
using Deblur.Api.Errors;
using Deblur.Api.Jobs;
using Deblur.Api.Requests;
using Deblur.Imaging.Formats;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Pictures;
using Deblur.Infrastructure.Queue;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Deblur.Api.Downloads;

/// <summary>Where to download several results at once.</summary>
/// <param name="Zip" example="/v1/results.zip?jobs=0194f3c27b1e7c3a9d2f5a8e6b4c1d70">A path that needs no headers.</param>
internal sealed record ArchiveLink(string Zip);

/// <summary>The results of several jobs as one ZIP file, which is written as it is sent.</summary>
internal static class ArchiveRoutes
{
    /// <summary>Without their hyphens, so many ids and a token fit the 8 KB that many proxies allow a request line.</summary>
    public const int MostJobs = 240;

    private const string ZipPath = "/v1/results.zip";

    private static readonly RequestParameter Jobs = RequestParameter.Text(
        "jobs", $"The ids of up to {MostJobs} jobs that have succeeded, with commas between them. Their hyphens may be left out.");

    private static readonly RequestParameter Folders = RequestParameter.Switch(
        "folders", "Keep the folders in the pictures' names, such as day1/IMG_4.jpg. Without it, all entries lie side by side.");

    public static void MapArchive(this RouteGroupBuilder routes)
    {
        var archive = routes.MapGroup("").WithMetadata(Jobs).WithErrors(Problems.NotFound, Problems.NoResult, ErrorCodes.InvalidValue);
        archive.MapGet(ZipPath, SendAsync)
            .WithName("getResults")
            .WithSummary("Download several results")
            .WithDescription("A ZIP file with each result under its picture's name, made harmless and, where needed, numbered.")
            .WithMetadata(Folders, DownloadName.Label)
            .Produces<Stream>(StatusCodes.Status200OK, MediaTypeNames.Application.Zip)
            .AllowLinks(IdsIn)
            .WithErrors(Problems.StorageUnavailable);
        archive.MapGet("/v1/results.link", LinkAsync)
            .WithName("getResultsLink")
            .WithSummary("Get a link to several results")
            .WithDescription("For a browser, which can save a download as it arrives but cannot send a key with it.");
    }

    private static List<Guid> IdsIn(HttpRequest request)
    {
        var ids = (Jobs.Read(request) ?? "")
            .Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(text => Guid.TryParse(text, out var id) ? id : throw Wrong())
            .Distinct()
            .ToList();
        return ids.Count is > 0 and <= MostJobs ? ids : throw Wrong();

        static DeblurException Wrong() => Jobs.Wrong($"the ids of 1 to {MostJobs} jobs, with commas between them");
    }

    private static async Task<List<Job>> FindAsync(HttpRequest request, Caller caller, JobReader jobs)
    {
        var ids = IdsIn(request);
        var found = (await jobs.FindAsync(caller.Owner, ids)).ToDictionary(job => job.Id);
        return ids.ConvertAll(id => found.GetValueOrDefault(id) switch
        {
            null => throw Problems.NoSuchJob(id),
            { HasResult: true } job => job,
            var job => throw new DeblurException(Problems.NoResult, $"The job {id} has no result, so leave it out. {job.WhyNothing()}"),
        });
    }

    private static async Task<Ok<ArchiveLink>> LinkAsync(HttpRequest request, Caller caller, JobReader jobs, LinkSigner signer)
    {
        var ids = (await FindAsync(request, caller, jobs)).ConvertAll(job => job.Id);
        var token = signer.QueryFor(ids, caller).Replace('?', '&');
        return TypedResults.Ok(new ArchiveLink($"{ZipPath}?{Jobs.Name}={string.Join(',', ids.Select(id => $"{id:N}"))}{token}"));
    }

    private static async Task SendAsync(HttpContext context, Caller caller, JobReader jobs, PictureStore pictures)
    {
        var (response, aborted) = (context.Response, context.RequestAborted);
        var keepFolders = Folders.ReadSwitch(context.Request);
        var wanted = await FindAsync(context.Request, caller, jobs);
        response.ContentType = MediaTypeNames.Application.Zip;
        DownloadName.Set(response, "deblurred", ".zip", "attachment");

        // It is closed only when whole: closing writes the directory, which would make an archive that was cut short look sound.
        var zip = await ZipArchive.CreateAsync(response.BodyWriter.AsStream(), ZipArchiveMode.Create, leaveOpen: true, null, aborted);
        HashSet<string> names = [];
        foreach (var job in wanted)
        {
            var result = await pictures.OpenAsync(job.Id, FileRole.Result, aborted) ?? throw Problems.NoSuchJob(job.Id);
            await using var content = result.Content;

            // A streamed entry gives its size after its data, which Java and Android accept only if it is deflated.
            // The fastest level would make a JPEG or PNG larger.
            var name = DownloadName.InArchive(job.ImageName, result.Format(), names, keepFolders);
            var entry = zip.CreateEntry(name, CompressionLevel.Optimal);
            entry.LastWriteTime = job.FinishedAt!.Value;
            await using var target = await entry.OpenAsync(aborted);
            await content.CopyToAsync(target, aborted);
        }

        await zip.DisposeAsync();
    }
}
