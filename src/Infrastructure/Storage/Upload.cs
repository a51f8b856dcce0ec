using Deblur.Infrastructure.Jobs;

namespace Deblur.Infrastructure.Storage;

/// <summary>A picture that arrives in pieces. When a job names it, it becomes that job's picture, without being copied.</summary>
/// <param name="Id">Random.</param>
/// <param name="Owner">Who alone may see it.</param>
/// <param name="Length">The bytes that it will have.</param>
/// <param name="Name">The client's name for the file; empty if it gave none.</param>
/// <param name="Metadata">What the client said of it, which it is told again word for word.</param>
internal sealed record Upload(Guid Id, string Owner, long Length, string Name, string? Metadata)
{
    /// <summary>The bytes that are stored.</summary>
    public long Received { get; init; }

    /// <summary>When it is erased, unless a job has it.</summary>
    public DateTime ExpiresAt { get; init; }

    /// <summary>The job whose picture it has become.</summary>
    public Guid? JobId { get; init; }

    /// <summary>Known once it is a job's picture.</summary>
    public string? MediaType { get; init; }

    /// <summary>Erases those that <paramref name="uploads"/> selects, within the transaction of <paramref name="db"/>.</summary>
    /// <returns>Whether there were any.</returns>
    public static async Task<bool> EraseAsync(DeblurContext db, IQueryable<Upload> uploads)
    {
        // This changes nothing, but locks the rows, so that no piece is added between the next two statements.
        if (await uploads.ExecuteUpdateAsync(set => set.SetProperty(upload => upload.Received, upload => upload.Received)) == 0)
        {
            return false;
        }

        var keys = db.UploadPieces.Where(piece => uploads.Any(upload => upload.Id == piece.UploadId)).Select(piece => piece.ObjectKey);
        await db.FileObjects
            .Where(row => keys.Contains(row.Key))
            .ExecuteUpdateAsync(set => set.SetProperty(row => row.HeldUntil, (DateTime?)null));
        await uploads.ExecuteDeleteAsync();
        return true;
    }
}

internal static class UploadQueries
{
    /// <summary>The owner's uploads that no job has taken, and that have not expired.</summary>
    public static IQueryable<Upload> WaitingOf(this IQueryable<Upload> uploads, string owner)
    {
        var now = Job.Now();
        return uploads.Where(upload => upload.Owner == owner && upload.JobId == null && upload.ExpiresAt > now);
    }
}

/// <summary>Some of an upload's bytes: in the row, or in the bucket under <paramref name="ObjectKey"/>.</summary>
internal sealed record UploadPiece(Guid UploadId, long Start, int Length, Guid? ObjectKey, byte[]? Bytes);
