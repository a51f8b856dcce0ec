using Deblur.Infrastructure.Buckets;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Storage;
using Deblur.Infrastructure.Usage;

namespace Deblur.Infrastructure.Pictures;

/// <summary>Resumable uploads. Their pieces go where pictures go, so any process can take the next one.</summary>
internal sealed class UploadStore(Database database, WriteGate gate, JobsSettings jobs, Bucket? bucket = null)
{
    private readonly BucketPieces? _inBucket = bucket is null ? null : new BucketPieces(database, gate, bucket, jobs.Lease);

    // SQLite's driver takes only a whole array, so none can come from a pool. A new one for each piece would cause many full collections.
    private byte[]? _spareArray;

    /// <exception cref="DeblurException">The upload would take its owner past the quota.</exception>
    public async Task<Upload> CreateAsync(Upload wanted, Quota quota, CancellationToken abandoned)
    {
        var upload = wanted with { ExpiresAt = Job.Now() + jobs.UploadRetention };
        return await gate.PassAsync(StoreAsync, abandoned);

        async Task<Upload> StoreAsync()
        {
            await using var db = database.Open();
            await using var transaction = await database.BeginAsync(db);
            await database.LockOwnerAsync(db, upload.Owner);
            db.Uploads.Add(upload);
            await db.SaveChangesAsync(CancellationToken.None);
            if (await quota.RefusalOfUploadAsync(db, upload.Owner) is { } refusal)
            {
                throw refusal;
            }

            await transaction.CommitAsync(CancellationToken.None);
            return upload;
        }
    }

    /// <returns>Null unless it is the owner's, and still waits for its job.</returns>
    public async Task<Upload?> FindAsync(string owner, Guid id)
    {
        await using var db = database.Open();
        return await Waiting(db, owner, id).SingleOrDefaultAsync();
    }

    /// <summary>Adds a piece, whole or not at all. It is never cancelled, since it is worth keeping even if its client has gone.</summary>
    /// <param name="upload">As the writer last saw it.</param>
    /// <param name="piece">A stream that can seek, and is read from its start.</param>
    /// <returns>The upload with the piece; null if another writer was quicker, or the upload has gone.</returns>
    public async Task<Upload?> AppendAsync(Upload upload, Stream piece)
    {
        var longer = upload with { Received = upload.Received + piece.Length, ExpiresAt = Job.Now() + jobs.UploadRetention };
        var isAdded = await (_inBucket?.AppendAsync(upload, longer, piece) ?? gate.PassAsync(StoreAsync, CancellationToken.None));
        return isAdded ? longer : null;

        async Task<bool> StoreAsync()
        {
            await using var db = database.Open();
            await using var transaction = await database.BeginAsync(db);
            var unchanged = Waiting(db, upload.Owner, upload.Id).Where(row => row.Received == upload.Received);
            if (await unchanged.ExecuteUpdateAsync(set => set
                .SetProperty(row => row.Received, longer.Received)
                .SetProperty(row => row.ExpiresAt, longer.ExpiresAt)) == 0)
            {
                return false;
            }

            await InsertBytesAsync(db, upload, piece);
            await transaction.CommitAsync();
            return true;
        }
    }

    /// <returns>False if the owner has no such upload that waits for its job.</returns>
    public Task<bool> DeleteAsync(string owner, Guid id) => EraseAsync(db => Waiting(db, owner, id));

    public async Task EraseExpiredAsync(CancellationToken stopping)
    {
        await using var db = database.Open();
        var now = Job.Now();

        // One at a time, so that no transaction holds SQLite's one write lock for long.
        while (await Expired(db).OrderBy(upload => upload.ExpiresAt).FirstOrDefaultAsync(stopping) is { Id: var id })
        {
            await EraseAsync(erasing => Expired(erasing).Where(upload => upload.Id == id));
        }

        IQueryable<Upload> Expired(DeblurContext from) => from.Uploads.Where(upload => upload.JobId == null && upload.ExpiresAt <= now);
    }

    /// <summary>Makes a finished upload the picture of <paramref name="job"/>, within the transaction of <paramref name="db"/>.</summary>
    /// <returns>False if the upload has gone, or another job has taken it.</returns>
    public static async Task<bool> AdoptAsync(DeblurContext db, Guid id, Job job, string mediaType) =>
        // With its time up, it is erased even if its job is deleted by a version that knows no uploads.
        await Waiting(db, job.Owner, id).ExecuteUpdateAsync(set => set
            .SetProperty(upload => upload.JobId, job.Id)
            .SetProperty(upload => upload.MediaType, mediaType)
            .SetProperty(upload => upload.ExpiresAt, job.CreatedAt)) > 0;

    private static IQueryable<Upload> Waiting(DeblurContext db, string owner, Guid id) =>
        db.Uploads.WaitingOf(owner).Where(upload => upload.Id == id);

    private async Task InsertBytesAsync(DeblurContext db, Upload upload, Stream piece)
    {
        var length = (int)piece.Length;
        var bytes = Interlocked.Exchange(ref _spareArray, null) is { } spare && spare.Length == length ? spare : new byte[length];
        piece.Position = 0;
        await piece.ReadExactlyAsync(bytes);
        await db.Database.ExecuteSqlAsync(
            $"INSERT INTO upload_pieces (upload_id, start, length, bytes) VALUES ({upload.Id}, {upload.Received}, {length}, {bytes})");
        _spareArray = bytes;
    }

    private async Task<bool> EraseAsync(Func<DeblurContext, IQueryable<Upload>> select)
    {
        await using (var db = database.Open())
        {
            await using var transaction = await database.BeginAsync(db);
            if (!await Upload.EraseAsync(db, select(db)))
            {
                return false;
            }

            await transaction.CommitAsync();
        }

        await database.ScrubAsync();
        return true;
    }
}
