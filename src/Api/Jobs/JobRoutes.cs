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

    private static readonly RequestParameter Key = RequestParameter.Text(
        "idempotencyKey", "Only the job that was made with this Idempotency-Key, if there is one. It finds a job whose answer was lost.");

    public static void MapJobs(this RouteGroupBuilder jobs)
    {
        jobs.MapGet("", ListAsync)
            .WithName("listJobs")
            .WithSummary("List jobs")
            .WithDescription("The caller's own jobs, newest first.")
            .WithMetadata([.. JobPaging.Parameters, Key])
            .WithErrors(ErrorCodes.InvalidValue);
        jobs.MapGet("{id:guid}", GetAsync)
            .WithName("getJob")
            .WithSummary("Get a job")
            .WithDescription("The answer is 200 whether or not the job has ended: read its status.")
            .WithMetadata(JobFollower.Prefer)
            .AllowLinks()
            .WithErrors(Problems.NotFound, Problems.TooManyStreams);
        jobs.MapPost("{id:guid}/cancel", CancelOwnAsync)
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

    /// <returns>The cancelled job.</returns>
    public static async Task<Job> CancelAsync(this JobEndings endings, JobReader jobs, Caller owner, Guid id)
    {
        var cancelled = await endings.CancelAsync(await jobs.GetAsync(owner, id));
        var job = await jobs.GetAsync(owner, id);
        return cancelled
            ? job
            : throw new DeblurException(Problems.AlreadyEnded, $"The job has ended, as {job.Status.Name()}. To erase it, delete it.");
    }

    private static async Task<Ok<JobPage>> ListAsync(HttpRequest request, Caller caller, JobReader jobs, JobIntake intake, JobViews views)
    {
        var page = JobPaging.Read(request);
        var found = Key.Read(request) is not { } key ? await jobs.ListAsync(caller.Owner, page.Status, page.OlderThan, page.ToRead)
            : await intake.FindByKeyAsync(caller.Owner, key) is { } made && made.Status == (page.Status ?? made.Status) ? [made]
            : [];
        return TypedResults.Ok(new JobPage([.. found.Take(page.Limit).Select(job => views.Show(job, caller))], page.NextAfter(found)));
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
        return TypedResults.Ok(await views.ShowInQueueAsync(job, caller));
    }

    private static async Task<Ok<JobView>> CancelOwnAsync(Guid id, Caller caller, JobReader jobs, JobEndings endings, JobViews views) =>
        TypedResults.Ok(views.Show(await endings.CancelAsync(jobs, caller, id), caller));

    private static async Task<NoContent> DeleteAsync(Guid id, Caller caller, JobDeletions deletions) =>
        await deletions.DeleteAsync(caller.Owner, id) ? TypedResults.NoContent() : throw Problems.NoSuchJob(id);
}
