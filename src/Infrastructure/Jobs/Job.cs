using Deblur.Imaging;
using Deblur.Imaging.Formats;

namespace Deblur.Infrastructure.Jobs;

/// <summary>Where a job is. The last three are final.</summary>
internal enum JobStatus
{
    Queued,
    Running,
    Succeeded,
    Failed,
    Cancelled,
}

/// <summary>A job's row, which is the truth about it. Its files are in <c>PictureStore</c>.</summary>
internal sealed record Job
{
    /// <summary>A job that has lost its worker this often fails.</summary>
    public const int MaxAttempts = 3;

    /// <summary>The <see cref="Turn"/> of a job that was interrupted.</summary>
    public const long FrontOfQueue = -1;

    /// <summary>A version 7 UUID, so that ids sort by age.</summary>
    public Guid Id { get; init; }

    public required string Owner { get; init; }

    public required JobSettings Settings { get; init; }

    /// <summary>What the request set, as a JSON object; null if an earlier version made the job.</summary>
    public string? Options { get; init; }

    /// <summary>The oldest of the <see cref="JobRevisions"/> whose workers understand the job.</summary>
    public int Revision { get; init; } = JobRevisions.First;

    public required string ImageName { get; init; }

    public int Width { get; init; }

    public int Height { get; init; }

    public PictureFormat Format { get; init; }

    /// <summary>All of the picture's header, so that <c>imageFrom</c> reads no file; null if an earlier version made the job.</summary>
    public PictureHeader? Header { get; init; }

    /// <summary>The pixels of the picture, or of a stack's largest page, and of any reference and mask.</summary>
    public long UploadedPixels { get; init; }

    /// <summary>Of its files, and for a stack also of its pages uncompressed, which is what the result may come to.</summary>
    public long UploadedBytes { get; init; }

    /// <summary>The longest side of a given kernel, in pixels; null if it finds its own, or an earlier version made it.</summary>
    public int? GivenKernelSize { get; init; }

    /// <summary>Of the files that it holds. Until it ends, a picture that it shares counts too, as room for its result.</summary>
    public long StoredBytes { get; init; }

    /// <summary>Whether the previews of its picture have been stored, which happens before it ends.</summary>
    public bool HasPreviews { get; init; }

    /// <summary>The milliseconds of one core that it is expected to take: see <see cref="JobCost"/>.</summary>
    public long Cost { get; init; } = JobCost.Unknown;

    public Lane Lane { get; init; }

    public JobStatus Status { get; init; }

    public string Stage { get; init; } = Stages.Queued;

    public double Progress { get; init; }

    /// <summary>Queued jobs start in the order of this, then of age. Owners take turns: see <c>Turns</c>.</summary>
    public long Turn { get; init; }

    /// <summary>Starts, less those that were handed back.</summary>
    public int Attempts { get; init; }

    /// <summary>Names the current start. A worker's writes carry it, so they change nothing once it has lost the job.</summary>
    public Guid? Lease { get; init; }

    /// <summary>The lease again, from a worker that checks <see cref="Revision"/>. Past the first, a constraint demands it.</summary>
    public Guid? CheckedLease { get; init; }

    /// <summary>Rises for as long as the job's worker lives.</summary>
    public long Heartbeats { get; init; }

    public DateTime CreatedAt { get; init; }

    public DateTime? StartedAt { get; init; }

    public DateTime? FinishedAt { get; init; }

    /// <summary>The retention time after <see cref="FinishedAt"/>; until then, after <see cref="CreatedAt"/>.</summary>
    public DateTime ExpiresAt { get; init; }

    public JobReport? Report { get; init; }

    public string? ErrorCode { get; init; }

    public string? ErrorDetail { get; init; }

    public string? IdempotencyKey { get; init; }

    /// <summary>A hash of the request, kept with its <see cref="IdempotencyKey"/>.</summary>
    public string? Fingerprint { get; init; }

    public string? WebhookUrl { get; init; }

    /// <summary>Set when the job ends, and cleared when the call has been delivered or given up.</summary>
    public DateTime? WebhookDueAt { get; init; }

    public int WebhookAttempts { get; init; }

    /// <summary>The W3C trace context of the request that made the job.</summary>
    public string? TraceParent { get; init; }

    public bool HasEnded => Status is not (JobStatus.Queued or JobStatus.Running);

    public bool HasResult => Status == JobStatus.Succeeded && Settings.Task != JobTask.Check;

    /// <summary>Earlier versions stored the original's previews only with the result.</summary>
    public bool CanShowOriginal => HasPreviews || Status == JobStatus.Succeeded;

    /// <summary>The time to the millisecond, which is what ids, both databases and JavaScript all hold.</summary>
    public static DateTime Now() => DateTime.UnixEpoch.AddMilliseconds(DateTimeOffset.UtcNow.ToUnixTimeMilliseconds());
}

/// <summary>The stages round those of <see cref="DeblurProgress"/>.</summary>
internal static class Stages
{
    public const string Queued = "queued";
    public const string Decoding = "decoding";
    public const string Done = "done";
}
