using Deblur.Infrastructure.Buckets;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Storage;

namespace Deblur.Infrastructure.Pictures;

/// <summary>Files that go into the bucket ahead of a transaction. They are held until this is disposed, and swept if never kept.</summary>
internal sealed class UploadedObjects : IStagedFiles
{
    private const int LeasesPerHold = 3;

    private readonly Database _database;
    private readonly TimeSpan _hold;
    private readonly List<Guid> _keys;
    private readonly PeriodicTimer _timer;
    private readonly Task _holding;

    private UploadedObjects(Database database, TimeSpan lease, List<Guid> keys)
    {
        (_database, _hold, _keys, _timer) = (database, LeasesPerHold * lease, keys, new PeriodicTimer(lease));
        _holding = HoldAsync();
    }

    public static async Task<UploadedObjects> UploadAsync(
        IReadOnlyList<JobFile> files, Bucket bucket, Database database, TimeSpan lease, CancellationToken cancellation)
    {
        var objects = files.Select(file => new FileObject(Guid.NewGuid(), file.Role, file.Content.Length, file.MediaType)).ToList();
        var upload = new UploadedObjects(database, lease, objects.ConvertAll(row => row.Key));
        try
        {
            await using var db = database.Open();
            db.FileObjects.AddRange(objects.Select(row => row with { HeldUntil = Job.Now() + upload._hold }));
            await db.SaveChangesAsync(cancellation);
            await Task.WhenAll(objects.Zip(files, (row, file) => bucket.PutAsync(row.Key, file, cancellation)));
            if (await upload.Rows(db).CountAsync(row => row.HeldUntil != null, CancellationToken.None) < objects.Count)
            {
                // This process was frozen, and may have written objects whose rows were swept meanwhile. New rows get them swept too.
                await upload.Rows(db).ExecuteDeleteAsync(CancellationToken.None);
                db.ChangeTracker.Clear();
                db.FileObjects.AddRange(objects);
                await db.SaveChangesAsync(CancellationToken.None);
                throw TooLate();
            }

            return upload;
        }
        catch
        {
            await upload.DisposeAsync();
            throw;
        }
    }

    public async Task KeepAsync(DeblurContext db, Guid jobId)
    {
        var kept = await Rows(db).Where(row => row.HeldUntil != null).ExecuteUpdateAsync(set => set
            .SetProperty(row => row.JobId, jobId)
            .SetProperty(row => row.HeldUntil, (DateTime?)null));
        if (kept < _keys.Count)
        {
            throw TooLate();
        }
    }

    /// <summary>Keeps the one object for an upload, within the transaction of <paramref name="db"/>.</summary>
    /// <returns>Its key.</returns>
    public async Task<Guid> KeepAsPieceAsync(DeblurContext db) =>
        await HoldUntilAsync(db, FileObject.Indefinitely) > 0 ? _keys.Single() : throw TooLate();

    public async ValueTask DisposeAsync()
    {
        _timer.Dispose();
        await _holding;
    }

    private static BucketAwayException TooLate() => new("The upload took so long that it was swept away.");

    private IQueryable<FileObject> Rows(DeblurContext db) => db.FileObjects.Where(row => _keys.Contains(row.Key));

    private async Task RenewAsync()
    {
        await using var db = _database.Open();
        await HoldUntilAsync(db, Job.Now() + _hold);
    }

    // A hold that has lapsed is not renewed, and one that has been made indefinite is not shortened.
    private Task<int> HoldUntilAsync(DeblurContext db, DateTime until) => Rows(db)
        .Where(row => row.HeldUntil < FileObject.Indefinitely)
        .ExecuteUpdateAsync(set => set.SetProperty(row => row.HeldUntil, until));

    private async Task HoldAsync()
    {
        while (await _timer.WaitForNextTickAsync())
        {
            // A hold that lapses is noticed when the files are kept.
            await RenewAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
