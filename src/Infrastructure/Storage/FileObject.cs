using Deblur.Infrastructure.Jobs;

namespace Deblur.Infrastructure.Storage;

/// <summary>
/// The row of an object in the bucket. It is written before the object and erased after it, so no object is ever unknown.
/// One with neither a job nor a hold is rubbish, for the <c>ObjectSweeper</c>.
/// </summary>
/// <param name="Key">Its name in the bucket. It is random, and never used twice.</param>
/// <param name="Role">Which of the job's files it is.</param>
/// <param name="Length">In bytes.</param>
/// <param name="MediaType">Of its content.</param>
internal sealed record FileObject(Guid Key, FileRole Role, long Length, string MediaType)
{
    /// <summary>The hold on an <see cref="UploadPiece"/>, which ends only when its upload is erased.</summary>
    public static readonly DateTime Indefinitely = new(9000, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    /// <summary>Set with the job's commit, and cleared by the database when the job is erased.</summary>
    public Guid? JobId { get; init; }

    /// <summary>While it is being uploaded: when to take it that the uploader has died.</summary>
    public DateTime? HeldUntil { get; init; }
}
