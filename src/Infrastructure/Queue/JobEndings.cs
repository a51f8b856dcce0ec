using System.Linq.Expressions;
using Deblur.Imaging;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Pictures;
using Deblur.Infrastructure.Storage;
using Deblur.Infrastructure.Usage;

namespace Deblur.Infrastructure.Queue;

/// <summary>Ends jobs. The status, the files, the accounts and the call that is owed are committed together, and only once.</summary>
internal sealed class JobEndings(Database database, PictureStore pictures, ILogger<JobEndings> logger)
{
    /// <returns>False if the job is no longer held under this lease, in which case nothing changes.</returns>
    public Task<bool> FinishAsync(Job held, Ending ending, CancellationToken giveUp = default) =>
        EndAsync(held, job => job.Lease == held.Lease, ending, giveUp);

    /// <returns>False if the job has already ended.</returns>
    public Task<bool> CancelAsync(Job unfinished) => EndAsync(
        unfinished, job => job.Status == JobStatus.Queued || job.Status == JobStatus.Running, new Ending(JobStatus.Cancelled), default);

    /// <returns>False if <paramref name="row"/> selects nothing.</returns>
    private static async Task<bool> MarkEndedAsync(IQueryable<Job> row, Job known, Ending ending, DateTime now)
    {
        var expiresAt = now + (known.ExpiresAt - known.CreatedAt);
        var webhookDueAt = known.WebhookUrl is null ? (DateTime?)null : now;
        var leastProgress = ending.Status == JobStatus.Succeeded ? 1.0 : 0.0;
        return await row.ExecuteUpdateAsync(set => set
            .SetProperty(job => job.Status, ending.Status)
            .SetProperty(job => job.Stage, Stages.Done)
            .SetProperty(job => job.Progress, job => Math.Max(job.Progress, leastProgress))
            .SetProperty(job => job.Lease, (Guid?)null)
            .SetProperty(job => job.FinishedAt, now)
            .SetProperty(job => job.ExpiresAt, expiresAt)
            .SetProperty(job => job.Report, ending.Report)
            .SetProperty(job => job.ErrorCode, ending.ErrorCode)
            .SetProperty(job => job.ErrorDetail, ending.ErrorDetail)
            .SetProperty(job => job.WebhookDueAt, webhookDueAt)) > 0;
    }

    private static async Task AccountAsync(DeblurContext db, Job job, Ending ending, DateTime now)
    {
        var seconds = ending.Report?.Metrics.Seconds;
        await Ledger.CountStoredBytesAsync(db, job.Id);
        await Ledger.AddComputeAsync(db, job, seconds, now);

        // Checks would drown the times of auto, whose name they carry.
        await JobTotal.AddAsync(db, job.Settings.Task == JobTask.Check ? "check" : job.Settings.Method, ending.Label, seconds ?? 0);
    }

    private async Task<bool> EndAsync(Job known, Expression<Func<Job, bool>> condition, Ending ending, CancellationToken giveUp)
    {
        await using var files = await pictures.StageAsync(ending.Files, giveUp);
        var now = Job.Now();
        await using (var db = database.Open())
        {
            await using var transaction = await database.BeginAsync(db);
            if (!await MarkEndedAsync(db.Jobs.Where(job => job.Id == known.Id).Where(condition), known, ending, now))
            {
                return false;
            }

            await files.KeepAsync(db, known.Id);
            await AccountAsync(db, known, ending, now);
            await transaction.CommitAsync(CancellationToken.None);
        }

        await database.AnnounceAsync(known.Id);
        var reason = ending.ErrorCode ?? ending.Label;
        logger.JobEnded(known.Id, known.Owner, ending.Status, reason);
        return true;
    }
}
