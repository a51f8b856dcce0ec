using Deblur.Infrastructure.Hosting;
using Deblur.Infrastructure.Storage;

namespace Deblur.Infrastructure.Jobs;

/// <summary>Erases jobs, with their files, when their retention time has passed. A job that has not ended is never erased.</summary>
internal sealed class Eraser(Database database, DatabaseSetup setup, ILogger<Eraser> logger) : Chore(setup, Pause, logger)
{
    // Small, because each job may take a hundred megabytes with it.
    private const int Batch = 20;

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(2);

    protected override async Task RoundAsync(CancellationToken stopping)
    {
        await using var db = database.Open();
        var now = Job.Now();
        var expired = db.Jobs.Where(job => job.ExpiresAt <= now && job.FinishedAt != null);

        // Looking first takes no write lock, which matters to SQLite.
        while (await expired.OrderBy(job => job.ExpiresAt).Select(job => job.Id).Take(Batch).ToListAsync(stopping) is [_, ..] ids)
        {
            var erased = await db.Jobs.Where(job => ids.Contains(job.Id)).ExecuteDeleteAsync(stopping);
            Logger.JobsErased(erased);
        }
    }
}
