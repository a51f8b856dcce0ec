using Deblur.Infrastructure.Buckets;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Storage;

namespace Deblur.Infrastructure.Pictures;

/// <summary>
/// The one place that knows where a job's files are kept: new ones in the bucket if there is one, and otherwise in the database.
/// They are erased with the job's row.
/// </summary>
internal sealed class PictureStore(Database database, JobsSettings jobs, Bucket? bucket = null)
{
    // Each part costs a round trip to the bucket, and is held in memory for as long as a client takes to download it.
    private const int ObjectPartBytes = 4 << 20;

    public bool HasBucket => bucket is not null;

    /// <summary>Does the slow part of storing, so that no transaction waits for the bucket.</summary>
    public async Task<IStagedFiles> StageAsync(IReadOnlyList<JobFile> files, CancellationToken cancellation) =>
        bucket is null || files.Count == 0
            ? new StagedRows(files)
            : await UploadedObjects.UploadAsync(files, bucket, database, jobs.Lease, cancellation);

    /// <summary>A file that is fetched as it is read, holding no connection in between; null if there is none.</summary>
    public async Task<JobFile?> OpenAsync(Guid jobId, FileRole role, CancellationToken cancellation)
    {
        var first = await ReadPartAsync(jobId, role, 0, cancellation);
        return first is null
            ? null
            : new JobFile(role, first.MediaType, new FilePartStream(first, (at, token) => ReadPartAsync(jobId, role, at, token)));
    }

    public async Task<byte[]?> ReadAsync(Guid jobId, FileRole role, CancellationToken cancellation) =>
        await OpenAsync(jobId, role, cancellation) is { } file ? await file.ReadAsync(cancellation) : null;

    /// <returns>Null if there is no such file.</returns>
    public async Task<long?> LengthAsync(Guid jobId, FileRole role)
    {
        await using var db = database.Open();
        return await Parts(db, jobId, role).MaxAsync(part => (long?)part.FileLength)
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

    // Files move only from rows to objects, so looking in that order finds one that is being moved.
    private async Task<FilePart?> ReadPartAsync(Guid jobId, FileRole role, long position, CancellationToken cancellation)
    {
        await using var db = database.Open();
        var before = Parts(db, jobId, role).Where(part => part.Start <= position);
        if (await before.OrderByDescending(part => part.Start).FirstOrDefaultAsync(cancellation) is { } found)
        {
            return found;
        }

        if (await Objects(db, jobId, role).SingleOrDefaultAsync(cancellation) is not { } file)
        {
            return null;
        }

        var source = bucket ?? throw new BucketAwayException("The picture is in a bucket, and Storage__S3__Bucket is not set.");
        if (await source.GetAsync(file.Key, position, (int)Math.Min(ObjectPartBytes, file.Length - position), cancellation) is { } bytes)
        {
            return new FilePart(jobId, role, position, file.Length, file.MediaType, bytes);
        }

        return await Objects(db, jobId, role).AnyAsync(cancellation)
            ? throw new InvalidOperationException($"The object {file.Key:N} of job {jobId} is missing from the bucket.")
            : null;
    }
}
