using Deblur.Imaging.Formats;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Pictures;
using Deblur.Infrastructure.Storage;
using Deblur.Infrastructure.Usage;

namespace Deblur.Infrastructure.Queue;

/// <summary>A job that is yet to be stored.</summary>
/// <param name="Job">Its row.</param>
/// <param name="Files">What it brings.</param>
internal sealed record NewJob(Job Job, IReadOnlyList<JobFile> Files)
{
    /// <summary>What counts as its owner's usage: the pixels of each page that is worked on.</summary>
    public long Pixels { get; init; }

    /// <summary>The job whose picture it shares, if it brings none.</summary>
    public Guid? PictureFrom { get; init; }

    /// <summary>The finished upload that becomes its picture, if it brings none.</summary>
    public Guid? Upload { get; init; }
}

/// <summary>The job or upload whose picture a new job would use has just gone.</summary>
internal sealed class PictureGoneException : Exception;

/// <summary>Stores new jobs, counts them against their owners, and gives them their place in the queue.</summary>
internal sealed class JobIntake(Database database, PictureStore pictures, WriteGate gate, TicketQueue tickets)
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

    /// <returns>The refusal, if the owner's quota has no room for any job at all.</returns>
    public async Task<DeblurException?> WhyNoRoomAsync(string owner, Quota quota)
    {
        await using var db = database.Open();
        return await quota.RefusalOfJobAsync(db, owner, isStored: false);
    }

    /// <returns>The job; or the one that won a race for its idempotency key.</returns>
    /// <exception cref="DeblurException">The job would take its owner past the quota.</exception>
    public async Task<Job> AddAsync(NewJob added, Quota quota, CancellationToken abandoned)
    {
        await using var files = await pictures.StageAsync(added.Files, abandoned);
        try
        {
            var job = await gate.PassAsync(() => StoreAsync(added, files, quota, commit: true), abandoned);
            tickets.IssueSoon();
            return job;
        }
        catch (DbUpdateException) when (added.Job.IdempotencyKey is { } key)
        {
            if (await FindByKeyAsync(added.Job.Owner, key) is { } first)
            {
                return first;
            }

            throw;
        }
    }

    /// <summary>Runs the statements of <see cref="AddAsync"/>, and rolls them back.</summary>
    public Task RehearseAsync(Job job) =>
        StoreAsync(new NewJob(job, []), new StagedRows([]), new Quota(int.MaxValue, int.MaxValue), commit: false);

    private static async Task<bool> TakePictureAsync(DeblurContext db, NewJob added) => added switch
    {
        { PictureFrom: { } source } => await SharedPicture.AddAsync(db, added.Job.Id, source),
        { Upload: { } upload } => await UploadStore.AdoptAsync(db, upload, added.Job, added.Job.Format.MediaType()),
        _ => true,
    };

    private async Task<Job> StoreAsync(NewJob added, IStagedFiles files, Quota quota, bool commit)
    {
        var job = added.Job;
        await using var db = database.Open();
        await using var transaction = await database.BeginAsync(db);

        // Nobody sees this turn before the commit, and it has no bearing on the real one.
        db.Jobs.Add(job with { Turn = Job.FrontOfQueue });
        await db.SaveChangesAsync();
        await files.KeepAsync(db, job.Id);

        // Locked last, so that an owner's uploads wait for each other's count and turn, and not for each other's files.
        await database.LockOwnerAsync(db, job.Owner);
        if (!await TakePictureAsync(db, added))
        {
            throw new PictureGoneException();
        }

        await Ledger.AddJobAsync(db, job, added.Pixels);
        if (await quota.RefusalOfJobAsync(db, job.Owner, isStored: true) is { } refusal)
        {
            throw refusal;
        }

        var turn = await Turns.NextAsync(db, job);
        await db.Jobs.Where(stored => stored.Id == job.Id).ExecuteUpdateAsync(set => set.SetProperty(stored => stored.Turn, turn));
        await (commit ? transaction.CommitAsync() : transaction.RollbackAsync());
        return job with { Turn = turn };
    }
}
