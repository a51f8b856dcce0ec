using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Storage;

namespace Deblur.Infrastructure.Pictures;

/// <summary>Files that are ready to become a job's, if its transaction commits.</summary>
internal interface IStagedFiles : IAsyncDisposable
{
    /// <summary>Gives them to the job, within the transaction of <paramref name="db"/>.</summary>
    Task KeepAsync(DeblurContext db, Guid jobId);
}

/// <summary>Files that are kept in the database need no preparation: the transaction itself writes them.</summary>
internal sealed class StagedRows(IReadOnlyList<JobFile> files) : IStagedFiles
{
    private const int PartBytes = 1 << 20;

    public async Task KeepAsync(DeblurContext db, Guid jobId)
    {
        var bytes = Array.Empty<byte>();
        foreach (var file in files)
        {
            var length = file.Content.Length;
            file.Content.Position = 0;
            for (long start = 0; start < length; start += PartBytes)
            {
                Array.Resize(ref bytes, (int)Math.Min(PartBytes, length - start));
                await file.Content.ReadExactlyAsync(bytes);
                await db.Database.ExecuteSqlAsync($"""
                    INSERT INTO file_parts (job_id, role, start, file_length, media_type, bytes)
                    VALUES ({jobId}, {file.Role.ToString()}, {start}, {length}, {file.MediaType}, {bytes})
                    """);
            }
        }
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;
}
