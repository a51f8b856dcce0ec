using System.Linq.Expressions;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Pictures;
using Deblur.Infrastructure.Storage;

namespace Deblur.Infrastructure.Queue;

/// <summary>Ends jobs. The status, the files, the totals and the call that is owed are committed together, and only once.</summary>
internal sealed class JobEndings(Database database, PictureStore pictures, ILogger<JobEndings> logger)
{
    /// <returns>False if the job is no longer held under this lease, in which case nothing changes.</returns>
    public Task<bool> FinishAsync(Job held, Ending ending, CancellationToken giveUp = default) =>
        EndAsync(held, job => job.Lease == held.Lease, ending, giveUp);

    /// <returns>False if the job has already ended.</returns>
    public Task<bool> CancelAsync(Job unfinished) => EndAsync(
        unfinished, job => job.Status == JobStatus.Queued || job.Status == JobStatus.Running, new Ending(JobStatus.Cancelled), default);

    /// <summary>Erases a job, and those of its files that no other shares. Its worker, if any, notices at the next heartbeat.</summary>
    public async Task<bool> DeleteAsync(string owner, Guid id)
    {
        await using (var db = database.Open())
        {
            await using var transaction = await database.BeginAsync(db);
            await database.LockOwnerAsync(db, owner);
            var doomed = db.Jobs.Where(job => job.Id == id && job.Owner == owner);
            if (!await doomed.AnyAsync())
            {
                return false;
            }

            await SharedPicture.HandOnAsync(db, id);
            await doomed.ExecuteDeleteAsync();
            await transaction.CommitAsync();
        }

        await database.AnnounceAsync(id);
        await database.ScrubAsync();
        return true;
    }

    private async Task<bool> EndAsync(Job known, Expression<Func<Job, bool>> condition, Ending ending, CancellationToken giveUp)
    {
        await using var files = await pictures.StageAsync(ending.Files, giveUp);
        var now = Job.Now();
        var expiresAt = now + (known.ExpiresAt - known.CreatedAt);
        var webhookDueAt = known.WebhookUrl is null ? (DateTime?)null : now;
        var leastProgress = ending.Status == JobStatus.Succeeded ? 1.0 : 0.0;
        await using (var db = database.Open())
        {
            await using var transaction = await database.BeginAsync(db);
            var rows = await db.Jobs.Where(job => job.Id == known.Id).Where(condition).ExecuteUpdateAsync(set => set
                .SetProperty(job => job.Status, ending.Status)
                .SetProperty(job => job.Stage, Stages.Done)
                .SetProperty(job => job.Progress, job => Math.Max(job.Progress, leastProgress))
                .SetProperty(job => job.Lease, (Guid?)null)
                .SetProperty(job => job.FinishedAt, now)
                .SetProperty(job => job.ExpiresAt, expiresAt)
                .SetProperty(job => job.Report, ending.Report)
                .SetProperty(job => job.ErrorCode, ending.ErrorCode)
                .SetProperty(job => job.ErrorDetail, ending.ErrorDetail)
                .SetProperty(job => job.WebhookDueAt, webhookDueAt),
                CancellationToken.None);
            if (rows == 0)
            {
                return false;
            }

            await files.KeepAsync(db, known.Id);
            await JobTotal.AddAsync(db, known.Settings.Method, ending.Label, ending.Report?.Metrics.Seconds ?? 0);
            await transaction.CommitAsync(CancellationToken.None);
        }

        await database.AnnounceAsync(known.Id);
        var reason = ending.ErrorCode ?? ending.Label;
        logger.JobEnded(known.Id, ending.Status, reason);
        return true;
    }
}
