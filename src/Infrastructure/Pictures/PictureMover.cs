using Deblur.Infrastructure.Buckets;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Settings;
using Deblur.Infrastructure.Storage;

namespace Deblur.Infrastructure.Pictures;

/// <summary>Moves stored files from the database to the bucket. Each is moved whole or not at all, so a run can be cut short.</summary>
internal sealed class PictureMover(Database database, PictureStore pictures, Bucket? bucket = null)
{
    public const string Command = "move-pictures";

    private const int FilesPerLine = 100;

    /// <returns>The exit status.</returns>
    public async Task<int> RunAsync(TextWriter output)
    {
        if (bucket is null)
        {
            throw new SettingsException($"{Command} needs Storage__S3__Bucket, which is where the pictures go.");
        }

        var moved = 0;
        try
        {
            while (await FindNextAsync() is var (jobId, role))
            {
                if (await MoveAsync(jobId, role) && ++moved % FilesPerLine == 0)
                {
                    await output.WriteLineAsync($"Moved {moved} files so far.");
                }
            }
        }
        catch (Exception fault) when (Outage.Caused(fault))
        {
            await output.WriteLineAsync($"Stopped after {moved} files. Run this again to go on. {fault.GetBaseException().Message}");
            return 1;
        }

        await database.ScrubAsync();
        await output.WriteLineAsync($"Moved {moved} files. None is left in the database.");
        return 0;
    }

    /// <returns>A job's file that has bytes in the database; null if there is none.</returns>
    private async Task<(Guid JobId, FileRole Role)?> FindNextAsync()
    {
        await using var db = database.Open();
        var files = db.FileParts.Where(part => part.Start == 0).OrderBy(part => part.JobId);
        if (await files.Select(part => new { part.JobId, part.Role }).FirstOrDefaultAsync() is { } file)
        {
            return (file.JobId, file.Role);
        }

        var uploads = db.Uploads.Where(upload =>
            upload.JobId != null && db.UploadPieces.Any(piece => piece.UploadId == upload.Id && piece.ObjectKey == null));
        var first = await uploads.OrderBy(upload => upload.JobId).FirstOrDefaultAsync();
        return first is { JobId: { } jobId } ? (jobId, FileRole.Original) : null;
    }

    /// <returns>False if the file was erased, handed on or moved by somebody else meanwhile.</returns>
    private async Task<bool> MoveAsync(Guid jobId, FileRole role)
    {
        await using var db = database.Open();
        if (await db.Jobs.Where(job => job.Id == jobId).Select(job => job.Owner).SingleOrDefaultAsync() is not { } owner
            || await pictures.OpenAsync(jobId, role, CancellationToken.None) is not { } file
            || await file.ReadAsync(CancellationToken.None) is not { } bytes)
        {
            return false;
        }

        await using var staged = await pictures.StageAsync([new JobFile(role, file.MediaType, bytes)], CancellationToken.None);
        await using var transaction = await database.BeginAsync(db);
        await database.LockOwnerAsync(db, owner);
        if (await db.FileParts.Where(part => part.JobId == jobId && part.Role == role).ExecuteDeleteAsync() == 0
            && !await Upload.EraseAsync(db, db.Uploads.Where(upload => upload.JobId == jobId && role == FileRole.Original)))
        {
            return false;
        }

        await staged.KeepAsync(db, jobId);
        await transaction.CommitAsync();
        return true;
    }
}
