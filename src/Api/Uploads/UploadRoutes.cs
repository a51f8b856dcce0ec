using Deblur.Api.Access;
using Deblur.Api.Errors;
using Deblur.Api.Jobs;
using Deblur.Api.Limits;
using Deblur.Imaging.Formats;
using Deblur.Infrastructure.Queue;
using Deblur.Infrastructure.Warming;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Deblur.Api.Uploads;

internal static class UploadRoutes
{
    public const string Create = "createJob";

    public static void AddUploads(this WebApplicationBuilder builder)
    {
        builder.Services.AddSingleton<JobIntake>().AddSingleton<PictureSources>().AddSingleton<FormChecker>().AddSingleton<JobCreator>();
        builder.AddRehearsal<UploadRehearsal>();
    }

    public static void MapUploads(this RouteGroupBuilder jobs) => jobs.MapPost("", CreateAsync)
        .WithName(Create)
        .WithSummary("Deblur or check a picture")
        .WithDescription(
            "Only one of image, upload and imageFrom is needed. The body may also be the picture itself, as image/* or "
            + "application/octet-stream, with the options in the query and the file's name in name. "
            + "The answer is 202; or, with Prefer: wait, 200 if the job ends in time, however it ends.")
        .WithMetadata(JobFollower.Prefer, JobCreator.IdempotencyKey)
        .WithErrors([.. ErrorCodes.Meanings.Keys])
        .WithErrors(Problems.MalformedRequest, Problems.NotFound, Problems.UploadTooLarge, Problems.MissingImage, Problems.TooManyJobs)
        .WithErrors(Problems.KernelUnavailable, Problems.IdempotencyKeyReused, Problems.InvalidWebhook, Problems.TooManyUploads)
        .WithErrors(Problems.UploadUnfinished, Problems.StorageQuota, Problems.DailyQuota, Problems.StorageUnavailable);

    private static async Task<Results<Ok<JobView>, Accepted<JobView>>> CreateAsync(
        HttpContext context, Caller caller, JobCreator creator, JobFollower follower, OwnerLimits limits, JobViews views)
    {
        var job = await creator.CreateAsync(context, caller);
        context.Response.Headers.Location = JobViews.PathOf(job);
        if (JobFollower.WaitAskedFor(context.Request) is { } wait)
        {
            // The job has been accepted, so with no place left to wait the answer is 202 and not a refusal.
            using var place = limits.TryOpenStream(caller);
            job = place is null ? job : await follower.WaitAsync(job, caller, wait, context);
            if (job.HasEnded)
            {
                return TypedResults.Ok(views.Show(job, caller));
            }
        }

        context.Response.Headers.RetryAfter = JobRoutes.PollSeconds;
        return TypedResults.Accepted(JobViews.PathOf(job), await views.ShowInQueueAsync(job, caller));
    }
}
