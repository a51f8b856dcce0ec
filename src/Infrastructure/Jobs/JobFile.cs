namespace Deblur.Infrastructure.Jobs;

/// <summary>Which of a job's files it is.</summary>
internal enum FileRole
{
    Original,
    GivenKernel,
    Reference,
    ReferenceKernel,
    Result,
    Kernel,
    OriginalPreview,
    ResultPreview,
    OriginalThumbnail,
    ResultThumbnail,
    Mask,
    GivenField,
    Field,
    Map,
}

/// <summary>A stored file was erased while it was being read.</summary>
internal sealed class FileErasedException : Exception;

/// <summary>A file on its way into or out of storage. Whoever holds it disposes of <paramref name="Content"/>, which can seek.</summary>
internal sealed record JobFile(FileRole Role, string MediaType, Stream Content)
{
    public JobFile(FileRole role, string mediaType, byte[] bytes)
        : this(role, mediaType, new MemoryStream(bytes, writable: false))
    {
    }

    /// <summary>Reads it whole and disposes of it; null if it was erased meanwhile.</summary>
    public async Task<byte[]?> ReadAsync(CancellationToken cancellation)
    {
        await using var content = Content;
        var bytes = new byte[content.Length];
        try
        {
            await content.ReadExactlyAsync(bytes, cancellation);
            return bytes;
        }
        catch (FileErasedException)
        {
            return null;
        }
    }
}
