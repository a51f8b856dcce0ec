using Deblur.Infrastructure.Storage;

namespace Deblur.Infrastructure.Jobs;

/// <summary>Stores new jobs and gives them their place in the queue.</summary>
internal sealed class JobIntake(Database database, TicketQueue tickets)
{
    private static readonly TimeSpan KeyLifetime = TimeSpan.FromHours(24);

    /// <summary>The job that the owner made with this idempotency key. A key past its lifetime is freed.</summary>
    public async Task<Job?> FindByKeyAsync(string owner, string key)
    {
        await using var db = database.Open();
        var first = await db.Jobs.SingleOrDefaultAsync(job => job.Owner == owner && job.IdempotencyKey == key);
        if (first is null || first.CreatedAt > Job.Now() - KeyLifetime)
        {
            return first;
        }

        await db.Jobs
            .Where(job => job.Id == first.Id)
            .ExecuteUpdateAsync(set => set.SetProperty(job => job.IdempotencyKey, (string?)null));
        return null;
    }

    public async Task<int> CountQueuedAsync(string owner)
    {
        await using var db = database.Open();
        return await QueuedOf(db, owner).CountAsync();
    }

    /// <returns>The job; or the one that won a race for its idempotency key; or null if the owner's queue is full.</returns>
    public async Task<Job?> AddAsync(Job job, IEnumerable<JobFile> files, int maxQueued)
    {
        try
        {
            if (!await StoreAsync(job, files, maxQueued))
            {
                return null;
            }
        }
        catch (DbUpdateException) when (job.IdempotencyKey is { } key)
        {
            if (await FindByKeyAsync(job.Owner, key) is { } first)
            {
                return first;
            }

            throw;
        }

        tickets.IssueSoon();
        return job;
    }

    private static IQueryable<Job> QueuedOf(DeblurContext db, string owner) =>
        db.Jobs.Where(job => job.Owner == owner && job.Status == JobStatus.Queued);

    // An owner's jobs have consecutive turns, beginning with the one now being served. So a newcomer waits for one job of each owner.
    private static async Task<long> NextTurnAsync(DeblurContext db, string owner)
    {
        var current = await db.Jobs.Where(job => job.Status == JobStatus.Queued && job.Turn >= 0).MinAsync(job => (long?)job.Turn);
        var ownLast = await QueuedOf(db, owner).MaxAsync(job => (long?)job.Turn);
        return Math.Max(current ?? 0, ownLast + 1 ?? 0);
    }

    private async Task<bool> StoreAsync(Job job, IEnumerable<JobFile> files, int maxQueued)
    {
        await using var db = database.Open();
        await using var transaction = await database.BeginAsync(db);
        db.Jobs.Add(job with { Turn = await NextTurnAsync(db, job.Owner) });
        await db.SaveChangesAsync();
        foreach (var file in files)
        {
            await PictureStore.WriteAsync(db, job.Id, file);
        }

        // Locked last, so that an owner's uploads wait for each other's count and not for each other's files.
        await database.LockOwnerAsync(db, job.Owner);
        if (await QueuedOf(db, job.Owner).CountAsync() > maxQueued)
        {
            return false;
        }

        await transaction.CommitAsync();
        return true;
    }
}
