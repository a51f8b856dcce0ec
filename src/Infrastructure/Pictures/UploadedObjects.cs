using Deblur.Infrastructure.Buckets;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Storage;

namespace Deblur.Infrastructure.Pictures;

/// <summary>Files that go into the bucket ahead of a transaction. They are held until this is disposed, and swept if never kept.</summary>
internal sealed class UploadedObjects : IStagedFiles
{
    private const int LeasesPerHold = 3;

    private readonly Database _database;
    private readonly TimeSpan _lease;
    private readonly List<Guid> _keys;
    private readonly PeriodicTimer _timer;
    private readonly Task _holding;

    private UploadedObjects(Database database, TimeSpan lease, List<Guid> keys)
    {
        (_database, _lease, _keys, _timer) = (database, lease, keys, new PeriodicTimer(lease));
        _holding = HoldAsync();
    }

    public IReadOnlyList<Guid> Keys => _keys;

    /// <summary>When a hold that begins now ends.</summary>
    public static DateTime HoldFor(TimeSpan lease) => Job.Now() + LeasesPerHold * lease;

    /// <param name="files">What to put.</param>
    /// <param name="bucket">Where.</param>
    /// <param name="database">For their rows, which are written first.</param>
    /// <param name="lease">How often their holds are renewed.</param>
    /// <param name="cancellation">The request's or the job's.</param>
    /// <param name="heldKey">For one file: the key of a row whose hold began less than a lease ago, which saves writing one.</param>
    public static async Task<UploadedObjects> UploadAsync(
        IReadOnlyList<JobFile> files, Bucket bucket, Database database, TimeSpan lease, CancellationToken cancellation,
        Guid? heldKey = null)
    {
        var objects = files.Select(file => new FileObject(heldKey ?? Guid.NewGuid(), file.Role, file.Content.Length, file.MediaType))
            .ToList();
        var (upload, began) = (new UploadedObjects(database, lease, objects.ConvertAll(row => row.Key)), Job.Now());
        try
        {
            await using var db = database.Open();
            if (heldKey is null)
            {
                db.FileObjects.AddRange(objects.Select(row => row with { HeldUntil = HoldFor(lease) }));
                await db.SaveChangesAsync(cancellation);
            }

            await Task.WhenAll(objects.Zip(files, (row, file) => bucket.PutAsync(row.Key, file, cancellation)));

            // No hold can lapse within one lease.
            if (Job.Now() - began > lease
                && await upload.Rows(db).CountAsync(row => row.HeldUntil != null, CancellationToken.None) < objects.Count)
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

    public async ValueTask DisposeAsync()
    {
        _timer.Dispose();
        await _holding;
    }

    public static BucketAwayException TooLate() => new("The upload took so long that it was swept away.");

    private IQueryable<FileObject> Rows(DeblurContext db) => db.FileObjects.Where(row => _keys.Contains(row.Key));

    // A hold that has lapsed is not renewed, and one that has been made indefinite is not shortened.
    private async Task RenewAsync()
    {
        await using var db = _database.Open();
        var until = HoldFor(_lease);
        await Rows(db).Where(row => row.HeldUntil < FileObject.Indefinitely)
            .ExecuteUpdateAsync(set => set.SetProperty(row => row.HeldUntil, until));
    }

    private async Task HoldAsync()
    {
        while (await _timer.WaitForNextTickAsync())
        {
            // A hold that lapses is noticed when the files are kept.
            await RenewAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
