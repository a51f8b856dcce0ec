using System.Linq.Expressions;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Storage;

namespace Deblur.Infrastructure.Queue;

/// <summary>Moves jobs between the queue and workers. Each move is one conditional update, and is safe to repeat.</summary>
internal sealed class JobTransitions(Database database, TicketQueue tickets)
{
    private static readonly TimeSpan BeatTimeout = TimeSpan.FromSeconds(3);

    /// <summary>The job whose turn it is.</summary>
    public Task<Job?> PeekAsync() => FirstQueuedAsync(job => true);

    /// <summary>The first job of an express lane. A last start is left out, since it needs a worker to itself.</summary>
    public Task<Job?> PeekExpressAsync(Lane lane, List<string> exceptOwners) =>
        FirstQueuedAsync(job => job.Lane == lane && job.Attempts < Job.MaxAttempts - 1 && !exceptOwners.Contains(job.Owner));

    /// <returns>The running job; null if another worker was quicker.</returns>
    public async Task<Job?> ClaimAsync(Job queued, Guid lease)
    {
        var running = queued with { Status = JobStatus.Running, Lease = lease, Attempts = queued.Attempts + 1, StartedAt = Job.Now() };
        await using var db = database.Open();

        // Our own lease is found where an earlier try was committed but its answer was lost.
        var rows = await db.Jobs
            .Where(job => job.Id == queued.Id)
            .Where(job => (job.Status == JobStatus.Queued && job.Attempts == queued.Attempts) || job.Lease == lease)
            .ExecuteUpdateAsync(set => set
                .SetProperty(job => job.Status, JobStatus.Running)
                .SetProperty(job => job.Stage, Stages.Decoding)
                .SetProperty(job => job.Lease, lease)
                .SetProperty(job => job.CheckedLease, lease)
                .SetProperty(job => job.Attempts, running.Attempts)
                .SetProperty(job => job.StartedAt, running.StartedAt));
        return await AnnounceAsync(rows, queued.Id) ? running : null;
    }

    /// <returns>Whether the job is still this worker's.</returns>
    public async Task<bool> BeatAsync(Job held, DeblurProgress progress, bool announce)
    {
        // A connection that died without a word must be given up well within the lease.
        await using var db = database.Open();
        db.Database.SetCommandTimeout(BeatTimeout);
        var rows = await db.Jobs
            .Where(job => job.Id == held.Id && job.Lease == held.Lease)
            .ExecuteUpdateAsync(set => set
                .SetProperty(job => job.Heartbeats, job => job.Heartbeats + 1)
                .SetProperty(job => job.Stage, progress.Stage)
                .SetProperty(job => job.Progress, progress.Fraction));
        return announce ? await AnnounceAsync(rows, held.Id) : rows > 0;
    }

    /// <summary>Puts a running job at the front of the queue, with <paramref name="attempts"/> starts counted against it.</summary>
    public async Task<bool> RequeueAsync(Job held, int attempts)
    {
        await using var db = database.Open();
        var rows = await db.Jobs
            .Where(job => job.Id == held.Id && job.Lease == held.Lease)
            .ExecuteUpdateAsync(set => set
                .SetProperty(job => job.Status, JobStatus.Queued)
                .SetProperty(job => job.Stage, Stages.Queued)
                .SetProperty(job => job.Progress, 0)
                .SetProperty(job => job.Turn, Job.FrontOfQueue)
                .SetProperty(job => job.Lease, (Guid?)null)
                .SetProperty(job => job.Attempts, attempts)
                .SetProperty(job => job.StartedAt, (DateTime?)null));
        if (rows > 0)
        {
            tickets.TryIssue();
        }

        return await AnnounceAsync(rows, held.Id);
    }

    private async Task<Job?> FirstQueuedAsync(Expression<Func<Job, bool>> condition)
    {
        await using var db = database.Open();
        return await db.Jobs
            .Where(job => job.Status == JobStatus.Queued && job.Revision <= JobRevisions.Current)
            .Where(condition)
            .OrderBy(job => job.Turn)
            .ThenBy(job => job.Id)
            .FirstOrDefaultAsync();
    }

    private async Task<bool> AnnounceAsync(int rows, Guid id)
    {
        if (rows > 0)
        {
            await database.AnnounceAsync(id);
        }

        return rows > 0;
    }
}
