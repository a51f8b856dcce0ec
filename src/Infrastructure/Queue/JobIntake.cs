using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Pictures;
using Deblur.Infrastructure.Storage;

namespace Deblur.Infrastructure.Queue;

/// <summary>A job that is yet to be stored.</summary>
/// <param name="Job">Its row.</param>
/// <param name="Files">What it brings.</param>
/// <param name="PictureFrom">The job whose picture it shares, if it brings none.</param>
internal sealed record NewJob(Job Job, IReadOnlyList<JobFile> Files, Guid? PictureFrom = null);

/// <summary>The job whose picture a new one would share has just been erased.</summary>
internal sealed class PictureGoneException : Exception;

/// <summary>Stores new jobs and gives them their place in the queue.</summary>
internal sealed class JobIntake(Database database, PictureStore pictures, TicketQueue tickets) : IDisposable
{
    // Leaves a turn between two jobs of one owner, which is where a newcomer's job goes.
    private const int TurnsPerRound = 2;

    private static readonly TimeSpan KeyLifetime = TimeSpan.FromHours(24);

    private readonly SemaphoreSlim _stores = new(database.MostStoresAtOnce);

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
    public async Task<Job?> AddAsync(NewJob added, int maxQueued, CancellationToken abandoned)
    {
        var job = added.Job;
        await using var files = await pictures.StageAsync(added.Files, abandoned);
        await _stores.WaitAsync(abandoned);
        try
        {
            if (!await StoreAsync(job, files, added.PictureFrom, maxQueued))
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
        finally
        {
            _stores.Release();
        }

        tickets.IssueSoon();
        return job;
    }

    /// <summary>Runs the statements of <see cref="AddAsync"/> against a queue with no room, so that they are rolled back.</summary>
    public async Task RehearseAsync(Job job)
    {
        await StoreAsync(job, new StagedRows([]), pictureFrom: null, maxQueued: 0);
        await using var db = database.Open();
        await NextTurnAsync(db, job.Owner);
    }

    public void Dispose() => _stores.Dispose();

    private static IQueryable<Job> QueuedOf(DeblurContext db, string owner) =>
        db.Jobs.Where(job => job.Owner == owner && job.Status == JobStatus.Queued);

    // A newcomer waits for one job of each owner. Nobody joins the turn now being served, or it might never end.
    private static async Task<long> NextTurnAsync(DeblurContext db, string owner)
    {
        var current = await db.Jobs.Where(job => job.Status == JobStatus.Queued && job.Turn >= 0).MinAsync(job => (long?)job.Turn);
        var ownLast = await QueuedOf(db, owner).Where(job => job.Turn >= 0).MaxAsync(job => (long?)job.Turn);
        return Math.Max(current + 1 ?? 0, ownLast + TurnsPerRound ?? 0);
    }

    private async Task<bool> StoreAsync(Job job, IStagedFiles files, Guid? pictureFrom, int maxQueued)
    {
        await using var db = database.Open();
        await using var transaction = await database.BeginAsync(db);

        // Nobody sees this turn before the commit, and it has no bearing on the real one.
        db.Jobs.Add(job with { Turn = Job.FrontOfQueue });
        await db.SaveChangesAsync();
        await files.KeepAsync(db, job.Id);

        // Locked last, so that an owner's uploads wait for each other's count and turn, and not for each other's files.
        await database.LockOwnerAsync(db, job.Owner);
        if (await QueuedOf(db, job.Owner).CountAsync() > maxQueued)
        {
            return false;
        }

        if (pictureFrom is { } source && !await SharedPicture.AddAsync(db, job.Id, source))
        {
            throw new PictureGoneException();
        }

        var turn = await NextTurnAsync(db, job.Owner);
        await db.Jobs.Where(stored => stored.Id == job.Id).ExecuteUpdateAsync(set => set.SetProperty(stored => stored.Turn, turn));
        await transaction.CommitAsync();
        return true;
    }
}
