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

    /// <summary>Newest first.</summary>
    public async Task<List<Job>> ListAsync(string owner, JobStatus? status, Guid? olderThan, int limit)
    {
        await using var db = database.Open();
        var jobs = db.Jobs.Where(job => job.Owner == owner);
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
