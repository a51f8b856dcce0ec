using Deblur.Api.Access;
using Deblur.Api.Errors;
using Deblur.Api.Jobs;
using Deblur.Api.Limits;
using Deblur.Api.Monitoring;
using Deblur.Api.Requests;
using Deblur.Imaging.Formats;
using Deblur.Infrastructure.Queue;
using Deblur.Infrastructure.Usage;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Deblur.Api.Operations;

/// <summary>Some owners' usage, in the order of their names.</summary>
/// <param name="Items">One for each owner who has ever had a job, or who has an upload.</param>
/// <param name="Next" example="key:alice">The <c>cursor</c> for the next page; null on the last.</param>
internal sealed record UsagePage(IReadOnlyList<UsageView> Items, string? Next);

/// <summary>What the operator may do with every owner's jobs. No route here leads to a picture.</summary>
internal static class AdminRoutes
{
    private static readonly RequestParameter Owner = RequestParameter.Text(
        "owner", "Only this owner's jobs: key:NAME, jwt:SUBJECT or anonymous.");

    private static readonly RequestParameter OwnersLimit =
        RequestParameter.Count("limit", "The most owners on a page.", fallback: 200, max: 1000);

    public static void MapAdmin(this WebApplication app)
    {
        var admin = app.MapGroup("/v1/admin").RequireAuthorization(Policies.Operator).ReportIgnoredParameters().WithTags("Admin");
        admin.WithErrors(Problems.Unauthorized, Problems.Forbidden, Problems.ForeignRequest, Problems.DatabaseUnavailable);
        admin.MapGet("usage", ListUsageAsync)
            .WithName("listUsage")
            .WithSummary("List every owner's usage")
            .WithDescription("It needs the admin key.")
            .WithMetadata(OwnersLimit, JobPaging.Cursor)
            .WithErrors(ErrorCodes.InvalidValue);
        admin.MapGet("jobs", ListJobsAsync)
            .WithName("listJobRecords")
            .WithSummary("List every owner's jobs")
            .WithDescription("Newest first. It needs the admin key.")
            .WithMetadata([Owner, .. JobPaging.Parameters])
            .WithErrors(ErrorCodes.InvalidValue);
        admin.MapPost("jobs/{id:guid}/cancel", CancelAsync)
            .WithName("cancelAnyJob")
            .WithSummary("Cancel any owner's job")
            .WithDescription("The owner sees it as cancelled, and its webhook is called. It needs the admin key.")
            .WithErrors(Problems.NotFound, Problems.AlreadyEnded);
    }

    private static async Task<Ok<UsagePage>> ListUsageAsync(HttpRequest request, UsageReader usage, LimitsSettings limits)
    {
        var limit = OwnersLimit.ReadCount(request);
        var found = await usage.ListAsync(after: JobPaging.Cursor.Read(request), limit + 1);
        var next = found.Count > limit ? found[limit - 1].Owner : null;
        return TypedResults.Ok(new UsagePage([.. found.Take(limit).Select(owner => UsageView.Of(owner, limits))], next));
    }

    private static async Task<Ok<JobRecordPage>> ListJobsAsync(HttpRequest request, JobReader jobs)
    {
        var page = JobPaging.Read(request);
        var found = Owner.Read(request) is { } owner
            ? await jobs.ListAsync(AsStored(owner), page.Status, page.OlderThan, page.ToRead)
            : await jobs.ListEverybodysAsync(page.Status, page.OlderThan, page.ToRead);
        return TypedResults.Ok(new JobRecordPage([.. found.Take(page.Limit).Select(JobRecord.Of)], page.NextAfter(found)));
    }

    private static async Task<Ok<JobRecord>> CancelAsync(Guid id, JobReader jobs, JobEndings endings, ILogger<JobRecord> logger)
    {
        var job = await endings.CancelAsync(jobs, new Caller(await jobs.OwnerOfAsync(id) ?? throw Problems.NoSuchJob(id)), id);
        logger.JobCancelledByAdmin(job.Id, job.Owner);
        return TypedResults.Ok(JobRecord.Of(job));
    }

    // An operator knows an owner by the name in Auth__Keys.
    private static string AsStored(string owner) =>
        owner.Contains(':') || owner == Caller.Anonymous.Owner ? owner : Caller.WithKey(owner.ToLowerInvariant()).Owner;
}
