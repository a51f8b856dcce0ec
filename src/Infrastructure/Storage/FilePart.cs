namespace Deblur.Infrastructure.Storage;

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
}

/// <summary>A file on its way into or out of storage. Whoever holds it disposes of <paramref name="Content"/>, which can seek.</summary>
internal sealed record JobFile(FileRole Role, string MediaType, Stream Content)
{
    public JobFile(FileRole role, string mediaType, byte[] bytes)
        : this(role, mediaType, new MemoryStream(bytes, writable: false))
    {
    }
}

/// <summary>A row with a piece of a file, so that no upload or download is whole in the API's memory.</summary>
internal sealed record FilePart(Guid JobId, FileRole Role, long Start, long FileLength, string MediaType, byte[] Bytes);
