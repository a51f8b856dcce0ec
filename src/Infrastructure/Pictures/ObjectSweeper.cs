using Deblur.Infrastructure.Buckets;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Storage;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Deblur.Infrastructure.Pictures;

/// <summary>Deletes the objects of erased jobs, and of uploads that were never committed. It touches no object that has no row.</summary>
internal sealed class ObjectSweeper(Database database, Bucket bucket, DatabaseSetup setup, ILogger<ObjectSweeper> logger)
    : Chore(setup, Pause, logger), IHealthCheck
{
    private const int Batch = 16;

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(2);

    private int _passedOver;

    /// <summary>Objects that the store did not delete when it was last asked to.</summary>
    public int Undeletable { get; private set; }

    /// <summary>A degraded process stays ready: jobs still run, and a restart would cure nothing.</summary>
    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken) =>
        Task.FromResult(Undeletable == 0 ? HealthCheckResult.Healthy() : HealthCheckResult.Degraded());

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

        await DeleteAsync(jobless.Where(row => row.HeldUntil == null), stopping);
    }

    // An object that the store keeps is passed over until the next pass, so that it holds up no other.
    private async Task DeleteAsync(IQueryable<FileObject> rubbish, CancellationToken stopping)
    {
        var inOrder = rubbish.OrderBy(row => row.Key).Select(row => row.Key);
        while (await inOrder.Skip(_passedOver).Take(Batch).ToListAsync(stopping) is [_, ..] keys)
        {
            var refusals = await Task.WhenAll(keys.Select(key => TryDeleteAsync(key, stopping)));
            var gone = keys.Where((_, index) => refusals[index] is null).ToList();
            if (gone.Count > 0)
            {
                await rubbish.Where(row => gone.Contains(row.Key)).ExecuteDeleteAsync(stopping);
            }

            if (Undeletable == 0 && refusals.FirstOrDefault(reason => reason is not null) is { } firstReason)
            {
                Logger.ObjectUndeletable(firstReason);
            }

            _passedOver += keys.Count - gone.Count;
            Undeletable = Math.Max(Undeletable, _passedOver);
            if (gone.Count == 0 && keys.Count == Batch)
            {
                // The store may be refusing everything, so the pass goes on only after a pause.
                return;
            }
        }

        (Undeletable, _passedOver) = (_passedOver, 0);
    }

    private async Task<string?> TryDeleteAsync(Guid key, CancellationToken stopping)
    {
        try
        {
            return await bucket.TryDeleteAsync(key, stopping);
        }
        catch (BucketAwayException away)
        {
            // If the whole store is away, this throws and ends the round. If not, it is this one object that gets no answer.
            await bucket.PingAsync(stopping);
            return away.Message;
        }
    }
}
