using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Storage;

namespace Deblur.Infrastructure.Queue;

/// <summary>Reads jobs for clients. Another owner's job does not exist.</summary>
internal sealed class JobReader(Database database)
{
    public async Task<Job?> FindAsync(string owner, Guid id)
    {
        await using var db = database.Open();
        return await db.Jobs.SingleOrDefaultAsync(job => job.Id == id && job.Owner == owner);
    }

    public async Task<List<Job>> FindAsync(string owner, IReadOnlyList<Guid> ids)
    {
        await using var db = database.Open();
        return await db.Jobs.Where(job => ids.Contains(job.Id) && job.Owner == owner).ToListAsync();
    }

    public async Task<string?> OwnerOfAsync(Guid id)
    {
        await using var db = database.Open();
        return await db.Jobs.Where(job => job.Id == id).Select(job => job.Owner).SingleOrDefaultAsync();
    }

    /// <summary>How many jobs of all owners will start before this one; null unless it is queued.</summary>
    public async Task<int?> QueuePositionAsync(Job job)
    {
        if (job.Status != JobStatus.Queued)
        {
            return null;
        }

        await using var db = database.Open();
        return await Turns.CountAheadAsync(db, job);
    }

    /// <summary>Newest first.</summary>
    public Task<List<Job>> ListAsync(string owner, JobStatus? status, Guid? olderThan, int limit) =>
        ListAsync(jobs => jobs.Where(job => job.Owner == owner), status, olderThan, limit);

    /// <summary>For the operator alone. Newest first.</summary>
    public Task<List<Job>> ListEverybodysAsync(JobStatus? status, Guid? olderThan, int limit) =>
        ListAsync(jobs => jobs, status, olderThan, limit);

    private async Task<List<Job>> ListAsync(Func<IQueryable<Job>, IQueryable<Job>> whose, JobStatus? status, Guid? olderThan, int limit)
    {
        await using var db = database.Open();
        var jobs = whose(db.Jobs);
        if (status is { } wanted)
        {
            jobs = jobs.Where(job => job.Status == wanted);
        }

        if (olderThan is { } last)
        {
            jobs = jobs.Where(job => job.Id < last);
        }

        return await jobs.OrderByDescending(job => job.Id).Take(limit).ToListAsync();
    }
}
