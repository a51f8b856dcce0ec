using Deblur.Infrastructure.Jobs;

namespace Deblur.Infrastructure.Storage;

/// <summary>A row with a piece of a file, so that no upload or download is whole in the API's memory.</summary>
internal sealed record FilePart(Guid JobId, FileRole Role, long Start, long FileLength, string MediaType, byte[] Bytes);
