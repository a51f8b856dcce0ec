using Deblur.Api.Access;
using Deblur.Api.Errors;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Queue;
using Deblur.Infrastructure.Storage;

namespace Deblur.Api.Jobs;

/// <summary>Shows jobs to their owners.</summary>
internal sealed class JobViews(LinkSigner signer, JobReader jobs)
{
    public const string JobsPath = "/v1/jobs";

    public static string PathOf(Job job) => $"{JobsPath}/{job.Id}";

    public static Problem? ErrorOf(Job job) => job.ErrorCode is null ? null : Problem.Of(job.ErrorCode, job.ErrorDetail ?? "");

    /// <summary>With its place in the queue, which costs a query.</summary>
    public async Task<JobView> ShowInQueueAsync(Job job, Caller caller)
    {
        try
        {
            return Show(job, caller) with { QueuePosition = await jobs.QueuePositionAsync(job) };
        }
        catch (Exception fault) when (Outage.Caused(fault))
        {
            // A job that has just been stored must not get an answer that invites sending it again.
            return Show(job, caller);
        }
    }

    public JobView Show(Job job, Caller caller)
    {
        var (path, query, report) = (PathOf(job), signer.QueryFor([job.Id], caller), job.Report);
        return new JobView(
            job.Id, job.Status, job.Settings.Task, QueuePosition: null, job.Settings.Method, job.Progress, job.Stage,
            job.CreatedAt, job.StartedAt, job.FinishedAt, job.ExpiresAt, job.Attempts,
            new JobImage(job.ImageName, job.Width, job.Height, job.Format),
            job.CanShowOriginal,
            OptionsEcho.Show(job, caller),
            report?.Check is { } check ? new CheckView(check.Verdict, check.Blurred, check.Kind, check.Size, check.Share) : null,
            report?.Outcome, report?.Confidence, report?.Light, report?.Kernel, report?.Field, report?.Finish, report?.Metrics,
            report?.Warnings ?? [],
            [.. (report?.Notices ?? []).Select(notice => new NoticeView(notice.Code, notice.Message, notice.Try))],
            ErrorOf(job),
            new JobLinks(Link(""), Link("/events"), Link("/result"), Link("/original"), Link("/kernel"), Link("/field"), Link("/map")));

        string Link(string route) => path + route + query;
    }
}
