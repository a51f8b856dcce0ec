using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Pictures;
using Deblur.Infrastructure.Storage;

namespace Deblur.Infrastructure.Queue;

/// <summary>Erases jobs and uploads when their retention time has passed. A job that has not ended is never erased.</summary>
internal sealed class Eraser(Database database, JobDeletions deletions, UploadStore uploads, DatabaseSetup setup, ILogger<Eraser> logger)
    : Chore(setup, Pause, logger)
{
    private const int Batch = 20;

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(2);

    protected override async Task RoundAsync(CancellationToken stopping)
    {
        await using var db = database.Open();
        var now = Job.Now();
        var expired = db.Jobs.Where(job => job.ExpiresAt <= now && job.FinishedAt != null);
        var oldest = expired.OrderBy(job => job.ExpiresAt).Select(job => new { job.Owner, job.Id }).Take(Batch);
        while (await oldest.ToListAsync(stopping) is [_, ..] jobs)
        {
            var erased = 0;
            foreach (var job in jobs)
            {
                erased += await deletions.DeleteAsync(job.Owner, job.Id) ? 1 : 0;
            }

            Logger.JobsErased(erased);
        }

        await uploads.EraseExpiredAsync(stopping);
        await database.FinishScrubbingAsync();
    }
}
