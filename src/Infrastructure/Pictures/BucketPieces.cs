using System.Collections.Concurrent;
using System.Net.Mime;
using Deblur.Infrastructure.Buckets;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Storage;

namespace Deblur.Infrastructure.Pictures;

/// <summary>
/// Adds pieces to uploads in a bucket. The client waits for each, so it takes one trip to the database: the statement that keeps a piece
/// also writes the row that the next piece's object must have beforehand. A row that no piece uses lapses, and is swept.
/// </summary>
internal sealed class BucketPieces(Database database, WriteGate gate, Bucket bucket, TimeSpan lease)
{
    private readonly ConcurrentQueue<(Guid Key, DateTime Since)> _heldKeys = new();

    /// <returns>False if another writer was quicker, or the upload has gone.</returns>
    public async Task<bool> AppendAsync(Upload before, Upload after, Stream piece)
    {
        JobFile[] file = [new(FileRole.Original, MediaTypeNames.Application.Octet, piece)];
        await using var staged = await UploadedObjects.UploadAsync(file, bucket, database, lease, CancellationToken.None, TakeHeldKey());
        return await gate.PassAsync(() => KeepAsync(before, after, staged.Keys[0]), CancellationToken.None);
    }

    private Guid? TakeHeldKey()
    {
        while (_heldKeys.TryDequeue(out var held))
        {
            if (Job.Now() - held.Since < lease)
            {
                return held.Key;
            }
        }

        return null;
    }

    private async Task<bool> KeepAsync(Upload before, Upload after, Guid key)
    {
        var (now, length, nextKey, isLast) = (Job.Now(), after.Received - before.Received, Guid.NewGuid(), after.Received == after.Length);
        await using var db = database.Open();
        await using (var transaction = await database.BeginAsync(db))
        {
            var rows = await db.Database.ExecuteSqlAsync($"""
                UPDATE uploads SET received = {after.Received}, expires_at = {after.ExpiresAt}
                    WHERE id = {before.Id} AND received = {before.Received} AND job_id IS NULL AND expires_at > {now};
                UPDATE file_objects SET held_until = {FileObject.Indefinitely}, length = {length}
                    WHERE key = {key} AND held_until IS NOT NULL;
                INSERT INTO upload_pieces (upload_id, start, length, object_key)
                    SELECT id, {before.Received}, {length}, {key} FROM uploads WHERE id = {before.Id} AND received = {after.Received}
                    ON CONFLICT DO NOTHING;
                INSERT INTO file_objects (key, role, length, media_type, held_until)
                    SELECT {nextKey}, role, 0, media_type, {UploadedObjects.HoldFor(lease)}
                    FROM file_objects WHERE key = {key} AND NOT {isLast}
                """);

            // Each statement changes one row, or else the piece is not kept.
            if (rows == (isLast ? 3 : 4))
            {
                await transaction.CommitAsync();
                if (!isLast)
                {
                    _heldKeys.Enqueue((nextKey, now));
                }

                return true;
            }
        }

        return await db.FileObjects.AnyAsync(row => row.Key == key && row.HeldUntil != null) ? false : throw UploadedObjects.TooLate();
    }
}
