using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Pictures;
using Deblur.Infrastructure.Storage;

namespace Deblur.Infrastructure.Queue;

/// <summary>Stores the previews of a running job's picture, so that a client can show it while the work goes on.</summary>
internal sealed class EarlyPreviews(Database database, PictureStore pictures)
{
    /// <returns>False if the job is no longer held under this lease, or has its previews already. Then nothing changes.</returns>
    public async Task<bool> StoreAsync(Job held, IReadOnlyList<JobFile> previews, CancellationToken giveUp)
    {
        await using var files = await pictures.StageAsync(previews, giveUp);
        await using (var db = database.Open())
        {
            // Should the job be started again, an earlier worker would store the previews a second time, and fail.
            await using var transaction = await database.BeginAsync(db);
            var rows = await db.Jobs.Where(job => job.Id == held.Id && job.Lease == held.Lease && !job.HasPreviews).ExecuteUpdateAsync(
                set => set.SetProperty(job => job.HasPreviews, true).SetProperty(job => job.Revision, JobRevisions.Current),
                CancellationToken.None);
            if (rows == 0)
            {
                return false;
            }

            await files.KeepAsync(db, held.Id);
            await transaction.CommitAsync(CancellationToken.None);
        }

        await database.AnnounceAsync(held.Id);
        return true;
    }
}
