using System.Data.Common;
using System.Security.Cryptography;
using Deblur.Infrastructure.Buckets;
using Deblur.Infrastructure.Settings;

namespace Deblur.Infrastructure.Storage;

/// <summary>Makes the database ready. If it is away at the start, the process runs all the same, and is ready when it comes.</summary>
internal sealed class DatabaseSetup(Database database, ILogger<DatabaseSetup> logger, Bucket? bucket = null) : BackgroundService
{
    private const string LinkKeyName = "links";
    private const int LinkKeyBytes = 32;

    private readonly TaskCompletionSource _done = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Task Done => _done.Task;

    /// <summary>The key that signs links, once <see cref="Done"/>.</summary>
    public byte[] LinkKey { get; private set; } = [];

    /// <exception cref="SettingsException">The database refuses us, and waiting will not help.</exception>
    public async Task TryAsync()
    {
        try
        {
            await database.MigrateAsync();
            await RequireBucketIfUsedAsync();
            LinkKey = await ShareLinkKeyAsync();
            logger.DatabaseReady(database.Location);
            _done.SetResult();
        }
        catch (Exception fault) when (Outage.Caused(fault))
        {
            logger.DatabaseAway(fault.GetBaseException().Message);
        }
        catch (DbException fault)
        {
            throw new SettingsException($"The database, {database.Location}, cannot be used: {fault.Message}");
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stopping)
    {
        while (!Done.IsCompleted)
        {
            await Task.Delay(Outage.RetryPause, stopping);
            await TryAsync();
        }
    }

    private async Task RequireBucketIfUsedAsync()
    {
        await using var db = database.Open();
        if (bucket is null && await db.FileObjects.AnyAsync(row => row.JobId != null || row.HeldUntil == FileObject.Indefinitely))
        {
            throw new SettingsException("Some jobs have their pictures in a bucket. Set Storage__S3__Bucket, as for the other processes.");
        }
    }

    private async Task<byte[]> ShareLinkKeyAsync()
    {
        await using var db = database.Open();
        var fresh = RandomNumberGenerator.GetBytes(LinkKeyBytes);
        await db.Database.ExecuteSqlAsync($"INSERT INTO secrets (name, value) VALUES ({LinkKeyName}, {fresh}) ON CONFLICT DO NOTHING");
        return await db.Secrets.Where(secret => secret.Name == LinkKeyName).Select(secret => secret.Value).SingleAsync();
    }
}
