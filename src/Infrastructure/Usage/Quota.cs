using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Storage;

namespace Deblur.Infrastructure.Usage;

/// <summary>
/// An owner's limits that hold across all processes. Checked under the owner's lock they hold in a race too; checked without it,
/// they spare a client an upload that would be refused.
/// </summary>
/// <param name="QueuedJobs">The most jobs that may wait.</param>
/// <param name="WaitingUploads">The most resumable uploads that no job has yet.</param>
/// <param name="StoredBytes">Null for no limit.</param>
/// <param name="MegapixelsPerDay">Null for no limit.</param>
internal sealed record Quota(int QueuedJobs, int WaitingUploads, long? StoredBytes = null, double? MegapixelsPerDay = null)
{
    public const string TooManyJobs = "too_many_jobs";
    public const string TooManyUploads = "too_many_uploads";
    public const string StorageQuota = "storage_quota";
    public const string DailyQuota = "daily_quota";

    /// <summary>Null unless a new job takes the owner past a limit.</summary>
    /// <param name="db">Where to count.</param>
    /// <param name="owner">Whose job it is.</param>
    /// <param name="isStored">Whether <paramref name="db"/> already has the job. If not, the least job there can be is assumed.</param>
    public async Task<DeblurException?> RefusalOfJobAsync(DeblurContext db, string owner, bool isStored)
    {
        // That is one job of one pixel, and of no bytes, since an upload's are counted already.
        var toCome = isStored ? 0 : 1;
        if (await db.Jobs.CountAsync(job => job.Owner == owner && job.Status == JobStatus.Queued) > QueuedJobs - toCome)
        {
            return new(TooManyJobs, $"The limit is {QueuedJobs} queued jobs. Wait for some to start, or cancel some.");
        }

        return MegapixelsPerDay is { } daily && await UsageReader.PixelsTodayAsync(db, owner) + toCome > Math.Round(daily * 1e6)
            ? new(DailyQuota, $"This job would pass the limit of {daily} megapixels a day. The count begins again at midnight UTC.")
            : await RefusalOfStorageAsync(db, owner);
    }

    /// <summary>Null unless the upload that <paramref name="db"/> has just been given takes the owner past a limit.</summary>
    public async Task<DeblurException?> RefusalOfUploadAsync(DeblurContext db, string owner) =>
        await db.Uploads.WaitingOf(owner).CountAsync() > WaitingUploads
            ? new(TooManyUploads, $"The limit is {WaitingUploads} uploads that have no job yet. Make their jobs, or delete some.")
            : await RefusalOfStorageAsync(db, owner);

    private async Task<DeblurException?> RefusalOfStorageAsync(DeblurContext db, string owner) =>
        StoredBytes is { } most && await UsageReader.StoredBytesAsync(db, owner) > most
            ? new(StorageQuota, $"This would pass the limit of {most} stored bytes. Delete some jobs or uploads, or let them expire.")
            : null;
}
