using Deblur.Api.Access;
using Deblur.Api.Errors;
using Deblur.Api.Limits;
using Deblur.Api.Requests;
using Deblur.Imaging.Formats;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Queue;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Deblur.Api.Jobs;

/// <summary>Get, list, cancel and delete.</summary>
internal static class JobRoutes
{
    public const string PollSeconds = "1";

    private static readonly RequestParameter Status = RequestParameter.Choice(
        "status", "Only jobs with this status.", [.. Enum.GetValues<JobStatus>().Select(status => status.Name())]);

    private static readonly RequestParameter Limit = RequestParameter.Count("limit", "The most jobs on a page.", fallback: 50, max: 200);
    private static readonly RequestParameter Cursor = RequestParameter.Text("cursor", "The value of next on the page before.");

    public static void MapJobs(this RouteGroupBuilder jobs)
    {
        jobs.MapGet("", ListAsync)
            .WithName("listJobs")
            .WithSummary("List jobs")
            .WithDescription("The caller's own jobs, newest first.")
            .WithMetadata(Status, Limit, Cursor)
            .WithErrors(ErrorCodes.InvalidValue);
        jobs.MapGet("{id:guid}", GetAsync)
            .WithName("getJob")
            .WithSummary("Get a job")
            .WithDescription("The answer is 200 whether or not the job has ended: read its status.")
            .WithMetadata(JobFollower.Prefer)
            .AllowLinks()
            .WithErrors(Problems.NotFound, Problems.TooManyStreams);
        jobs.MapPost("{id:guid}/cancel", CancelAsync)
            .WithName("cancelJob")
            .WithSummary("Cancel a job")
            .WithDescription("Stops the work and keeps the record.")
            .WithErrors(Problems.NotFound, Problems.AlreadyEnded);
        jobs.MapDelete("{id:guid}", DeleteAsync)
            .WithName("deleteJob")
            .WithSummary("Delete a job")
            .WithDescription("Stops the work and erases the job with its pictures.")
            .WithErrors(Problems.NotFound);
    }

    private static async Task<Ok<JobPage>> ListAsync(HttpRequest request, Caller caller, JobReader jobs, JobViews views)
    {
        JobStatus? status = Status.ReadChoice(request) is { } name ? Enum.Parse<JobStatus>(name, ignoreCase: true) : null;
        Guid? olderThan = Cursor.Read(request) is not { } cursor ? null
            : Guid.TryParse(cursor, out var id) ? id
            : throw Cursor.Wrong("the value of next from an earlier page");
        var limit = Limit.ReadCount(request);
        var found = await jobs.ListAsync(caller.Owner, status, olderThan, limit + 1);
        var next = found.Count > limit ? found[limit - 1].Id.ToString("N") : null;
        return TypedResults.Ok(new JobPage([.. found.Take(limit).Select(job => views.Show(job, caller))], next));
    }

    private static async Task<Ok<JobView>> GetAsync(
        Guid id, HttpContext context, Caller caller, JobReader jobs, JobFollower follower, OwnerLimits limits, JobViews views)
    {
        var job = await jobs.GetAsync(caller, id);
        if (JobFollower.WaitAskedFor(context.Request) is { } wait)
        {
            using var place = job.HasEnded ? null : limits.OpenStream(caller);
            job = await follower.WaitAsync(job, caller, wait, context);
        }

        context.Response.Headers.RetryAfter = job.HasEnded ? default : PollSeconds;
        return TypedResults.Ok(views.Show(job, caller));
    }

    private static async Task<Ok<JobView>> CancelAsync(Guid id, Caller caller, JobReader jobs, JobEndings endings, JobViews views)
    {
        var cancelled = await endings.CancelAsync(await jobs.GetAsync(caller, id));
        var job = await jobs.GetAsync(caller, id);
        return cancelled
            ? TypedResults.Ok(views.Show(job, caller))
            : throw new DeblurException(Problems.AlreadyEnded, $"The job has ended, as {job.Status.Name()}. To erase it, delete it.");
    }

    private static async Task<NoContent> DeleteAsync(Guid id, Caller caller, JobEndings endings) =>
        await endings.DeleteAsync(caller.Owner, id) ? TypedResults.NoContent() : throw Problems.NoSuchJob(id);
}
