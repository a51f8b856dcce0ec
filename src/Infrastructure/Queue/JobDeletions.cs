using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Storage;
using Deblur.Infrastructure.Usage;

namespace Deblur.Infrastructure.Queue;

/// <summary>Erases a job, and those of its files that no other shares. Its worker, if any, notices at the next heartbeat.</summary>
internal sealed class JobDeletions(Database database)
{
    /// <returns>False if the owner has no such job.</returns>
    public async Task<bool> DeleteAsync(string owner, Guid id)
    {
        await using (var db = database.Open())
        {
            await using var transaction = await database.BeginAsync(db);
            await database.LockOwnerAsync(db, owner);
            var row = db.Jobs.Where(job => job.Id == id && job.Owner == owner);
            if (!await LockAsync(row))
            {
                return false;
            }

            var doomed = await row.SingleAsync();
            if (await SharedPicture.HandOnAsync(db, id) is { } heir)
            {
                await LockAsync(db.Jobs.Where(job => job.Id == heir));
                await Ledger.CountStoredBytesAsync(db, heir);
            }

            await Upload.EraseAsync(db, db.Uploads.Where(upload => upload.JobId == id));
            await row.ExecuteDeleteAsync();
            await Ledger.AddComputeAsync(db, doomed, reportedSeconds: null, Job.Now());
            await transaction.CommitAsync();
        }

        await database.AnnounceAsync(id);
        await database.ScrubAsync();
        return true;
    }

    // An update that changes nothing. It makes an ending of the job come wholly before this transaction, or wholly after it.
    private static async Task<bool> LockAsync(IQueryable<Job> row) =>
        await row.ExecuteUpdateAsync(set => set.SetProperty(job => job.StoredBytes, job => job.StoredBytes)) > 0;
}
