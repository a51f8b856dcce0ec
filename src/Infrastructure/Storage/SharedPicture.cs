using Deblur.Infrastructure.Jobs;

namespace Deblur.Infrastructure.Storage;

/// <summary>Says that a job's picture is stored under another job of the same owner. Changes need the owner's lock.</summary>
/// <param name="JobId">The job that has no copy of its own.</param>
/// <param name="HolderId">The job that has the file. The database refuses to erase it while this row exists.</param>
internal sealed record SharedPicture(Guid JobId, Guid HolderId)
{
    /// <returns>False if the source has been erased.</returns>
    public static async Task<bool> AddAsync(DeblurContext db, Guid jobId, Guid sourceId)
    {
        if (!await db.Jobs.AnyAsync(job => job.Id == sourceId))
        {
            return false;
        }

        var sourcesShare = await db.SharedPictures.SingleOrDefaultAsync(share => share.JobId == sourceId);
        db.SharedPictures.Add(new SharedPicture(jobId, sourcesShare?.HolderId ?? sourceId));
        await db.SaveChangesAsync();
        return true;
    }

    /// <summary>Before a job is erased, gives its picture to the newest of those that share it, which is the last to expire.</summary>
    /// <returns>That job; null if none shares the picture.</returns>
    public static async Task<Guid?> HandOnAsync(DeblurContext db, Guid holder)
    {
        var shares = db.SharedPictures.Where(share => share.HolderId == holder);
        if (await shares.OrderByDescending(share => share.JobId).FirstOrDefaultAsync() is not { JobId: var heir })
        {
            return null;
        }

        await shares.Where(share => share.JobId == heir).ExecuteDeleteAsync();
        await shares.ExecuteUpdateAsync(set => set.SetProperty(share => share.HolderId, heir));
        await db.FileParts
            .Where(part => part.JobId == holder && part.Role == FileRole.Original)
            .ExecuteUpdateAsync(set => set.SetProperty(part => part.JobId, heir));
        await db.FileObjects
            .Where(row => row.JobId == holder && row.Role == FileRole.Original)
            .ExecuteUpdateAsync(set => set.SetProperty(row => row.JobId, heir));
        await db.Uploads.Where(upload => upload.JobId == holder).ExecuteUpdateAsync(set => set.SetProperty(upload => upload.JobId, heir));
        return heir;
    }
}
