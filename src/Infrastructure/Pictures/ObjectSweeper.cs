using Deblur.Infrastructure.Buckets;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Storage;

namespace Deblur.Infrastructure.Pictures;

/// <summary>Deletes the objects of erased jobs, and of uploads that were never committed. It touches no object that has no row.</summary>
internal sealed class ObjectSweeper(Database database, Bucket bucket, DatabaseSetup setup, ILogger<ObjectSweeper> logger)
    : Chore(setup, Pause, logger)
{
    private const int Batch = 16;

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(2);

    protected override async Task RoundAsync(CancellationToken stopping)
    {
        await using var db = database.Open();
        var now = Job.Now();
        var jobless = db.FileObjects.Where(row => row.JobId == null);

        // With its hold gone, an upload can no longer be kept. Looking first takes no write lock, which matters to SQLite.
        var lapsed = jobless.Where(row => row.HeldUntil < now);
        if (await lapsed.AnyAsync(stopping))
        {
            await lapsed.ExecuteUpdateAsync(set => set.SetProperty(row => row.HeldUntil, (DateTime?)null), stopping);
        }

        var rubbish = jobless.Where(row => row.HeldUntil == null);
        while (await rubbish.OrderBy(row => row.Key).Select(row => row.Key).Take(Batch).ToListAsync(stopping) is [_, ..] keys)
        {
            await Task.WhenAll(keys.Select(key => bucket.DeleteAsync(key, stopping)));
            await rubbish.Where(row => keys.Contains(row.Key)).ExecuteDeleteAsync(stopping);
        }
    }
}
