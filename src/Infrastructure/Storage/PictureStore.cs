namespace Deblur.Infrastructure.Storage;

/// <summary>The one place that knows where a job's files are kept. They are erased with the job's row.</summary>
internal sealed class PictureStore(Database database)
{
    private const int PartBytes = 1 << 20;

    /// <summary>Writes a file within the transaction of <paramref name="db"/>.</summary>
    public static async Task WriteAsync(DeblurContext db, Guid jobId, JobFile file)
    {
        var length = file.Content.Length;
        var bytes = Array.Empty<byte>();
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

    /// <summary>A file that is fetched as it is read, holding no connection in between; null if there is none.</summary>
    public async Task<JobFile?> OpenAsync(Guid jobId, FileRole role, CancellationToken cancellation)
    {
        var first = await ReadPartAsync(jobId, role, 0, cancellation);
        return first is null
            ? null
            : new JobFile(role, first.MediaType, new FilePartStream(first, (at, token) => ReadPartAsync(jobId, role, at, token)));
    }

    public async Task<byte[]?> ReadAsync(Guid jobId, FileRole role, CancellationToken cancellation)
    {
        if (await OpenAsync(jobId, role, cancellation) is not { } file)
        {
            return null;
        }

        await using var content = file.Content;
        var bytes = new byte[content.Length];
        return await content.ReadAtLeastAsync(bytes, bytes.Length, throwOnEndOfStream: false, cancellation) == bytes.Length ? bytes : null;
    }

    private async Task<FilePart?> ReadPartAsync(Guid jobId, FileRole role, long position, CancellationToken cancellation)
    {
        await using var db = database.Open();
        return await db.FileParts
            .Where(part => part.JobId == jobId && part.Role == role && part.Start <= position)
            .OrderByDescending(part => part.Start)
            .FirstOrDefaultAsync(cancellation);
    }
}
