using Deblur.Infrastructure.Buckets;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Storage;

namespace Deblur.Infrastructure.Pictures;

/// <summary>
/// The one place that knows where a job's files are kept: new ones in the bucket if there is one, and otherwise in the database.
/// A picture that came as a resumable upload stays in its pieces. They are all erased with the job's row.
/// </summary>
internal sealed class PictureStore(Database database, JobsSettings jobs, Bucket? bucket = null)
{
    // Each part costs a round trip to the bucket. One of a download stays in memory for as long as the client takes to read it.
    private const int DownloadPartBytes = 1 << 20;
    private const int WholeFilePartBytes = 4 << 20;

    public bool HasBucket => bucket is not null;

    /// <summary>Does the slow part of storing, so that no transaction waits for the bucket.</summary>
    public async Task<IStagedFiles> StageAsync(IReadOnlyList<JobFile> files, CancellationToken cancellation) =>
        bucket is null || files.Count == 0
            ? new StagedRows(files)
            : await UploadedObjects.UploadAsync(files, bucket, database, jobs.Lease, cancellation);

    /// <summary>A file that is fetched as it is read, holding no connection in between; null if there is none.</summary>
    public Task<JobFile?> OpenAsync(Guid jobId, FileRole role, CancellationToken cancellation) =>
        OpenAsync(jobId, role, DownloadPartBytes, cancellation);

    /// <summary>The bytes of a finished upload, fetched as they are read.</summary>
    /// <exception cref="FileErasedException">It has just been erased.</exception>
    public async Task<Stream> OpenAsync(Upload upload, CancellationToken cancellation) => upload.Length == 0
        ? Stream.Null
        : new FilePartStream(
            await ReadPieceAsync(upload, 0, cancellation) ?? throw new FileErasedException(),
            (at, token) => ReadPieceAsync(upload, at, token));

    public async Task<byte[]?> ReadAsync(Guid jobId, FileRole role, CancellationToken cancellation) =>
        await OpenAsync(jobId, role, WholeFilePartBytes, cancellation) is { } file ? await file.ReadAsync(cancellation) : null;

    /// <returns>Null if there is no such file.</returns>
    public async Task<long?> LengthAsync(Guid jobId, FileRole role)
    {
        await using var db = database.Open();
        return await Parts(db, jobId, role).MaxAsync(part => (long?)part.FileLength)
            ?? await Uploads(db, jobId, role).MaxAsync(upload => (long?)upload.Length)
            ?? await Objects(db, jobId, role).MaxAsync(row => (long?)row.Length);
    }

    // The holder is found in the same statement as the file, so a picture that is handed on meanwhile is not missed.
    private static IQueryable<FilePart> Parts(DeblurContext db, Guid jobId, FileRole role)
    {
        var holder = HolderOf(db, jobId, role);
        return db.FileParts.Where(part => part.JobId == (holder.FirstOrDefault() ?? jobId) && part.Role == role);
    }

    private static IQueryable<FileObject> Objects(DeblurContext db, Guid jobId, FileRole role)
    {
        var holder = HolderOf(db, jobId, role);
        return db.FileObjects.Where(row => row.JobId == (holder.FirstOrDefault() ?? jobId) && row.Role == role);
    }

    private static IQueryable<Guid?> HolderOf(DeblurContext db, Guid jobId, FileRole role) =>
        db.SharedPictures.Where(share => share.JobId == jobId && role == FileRole.Original).Select(share => (Guid?)share.HolderId);

    private static IQueryable<Upload> Uploads(DeblurContext db, Guid jobId, FileRole role)
    {
        var holder = HolderOf(db, jobId, role);
        return db.Uploads.Where(upload => upload.JobId == (holder.FirstOrDefault() ?? jobId) && role == FileRole.Original);
    }

    private async Task<JobFile?> OpenAsync(Guid jobId, FileRole role, int objectPartBytes, CancellationToken cancellation)
    {
        var first = await ReadPartAsync(jobId, role, 0, objectPartBytes, cancellation);
        return first is null
            ? null
            : new JobFile(
                role, first.MediaType, new FilePartStream(first, (at, token) => ReadPartAsync(jobId, role, at, objectPartBytes, token)));
    }

    // Files move only from rows and uploads to objects, so looking in that order finds one that is being moved.
    private async Task<FilePart?> ReadPartAsync(
        Guid jobId, FileRole role, long position, int objectPartBytes, CancellationToken cancellation)
    {
        await using var db = database.Open();
        var before = Parts(db, jobId, role).Where(part => part.Start <= position);
        if (await before.OrderByDescending(part => part.Start).FirstOrDefaultAsync(cancellation) is { } found)
        {
            return found;
        }

        if (role == FileRole.Original
            && await Uploads(db, jobId, role).SingleOrDefaultAsync(cancellation) is { } upload
            && await ReadPieceAsync(upload, position, cancellation) is { } piece)
        {
            return piece;
        }

        return await Objects(db, jobId, role).SingleOrDefaultAsync(cancellation) is { } file
            && await FetchAsync(db, file.Key, position, (int)Math.Min(objectPartBytes, file.Length - position), cancellation) is { } bytes
                ? new FilePart(jobId, role, position, file.Length, file.MediaType, bytes)
                : null;
    }

    private async Task<FilePart?> ReadPieceAsync(Upload upload, long position, CancellationToken cancellation)
    {
        await using var db = database.Open();
        var before = db.UploadPieces.Where(piece => piece.UploadId == upload.Id && piece.Start <= position);
        return await before.OrderByDescending(piece => piece.Start).FirstOrDefaultAsync(cancellation) is { } found
            && (found.Bytes ?? await FetchAsync(db, found.ObjectKey!.Value, 0, found.Length, cancellation)) is { } bytes
                ? new FilePart(upload.JobId ?? Guid.Empty, FileRole.Original, found.Start, upload.Length, upload.MediaType ?? "", bytes)
                : null;
    }

    /// <returns>Null if the object has just been erased.</returns>
    private async Task<byte[]?> FetchAsync(DeblurContext db, Guid key, long start, int count, CancellationToken cancellation)
    {
        var source = bucket ?? throw new BucketAwayException("The picture is in a bucket, and Storage__S3__Bucket is not set.");
        var wanted = db.FileObjects.Where(row => row.Key == key && (row.JobId != null || row.HeldUntil != null));
        return await source.GetAsync(key, start, count, cancellation)
            ?? (await wanted.AnyAsync(cancellation)
                ? throw new InvalidOperationException($"The object {key:N} is missing from the bucket.")
                : null);
    }
}
