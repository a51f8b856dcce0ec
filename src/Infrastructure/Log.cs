using Deblur.Infrastructure.Jobs;

namespace Deblur.Infrastructure;

/// <summary>Everything that storage and workers write to the log.</summary>
internal static partial class Log
{
    [LoggerMessage(LogLevel.Information, "Data is kept in {Location}")]
    public static partial void DatabaseReady(this ILogger logger, string location);

    [LoggerMessage(LogLevel.Warning, "The database is away, and will be tried again: {Reason}")]
    public static partial void DatabaseAway(this ILogger logger, string reason);

    [LoggerMessage(LogLevel.Information, "New pictures are kept in the bucket {Bucket}")]
    public static partial void BucketReady(this ILogger logger, string bucket);

    [LoggerMessage(LogLevel.Warning, "The object store is away, and will be tried again: {Reason}")]
    public static partial void BucketAway(this ILogger logger, string reason);

    [LoggerMessage(LogLevel.Warning, "The object store keeps pictures that should be deleted, and will be asked again: {Reason}")]
    public static partial void ObjectUndeletable(this ILogger logger, string reason);

    [LoggerMessage(LogLevel.Warning, "{Advice}")]
    public static partial void SettingDoubted(this ILogger logger, string advice);

    [LoggerMessage(LogLevel.Error, "Background work failed, and will be tried again")]
    public static partial void ChoreFailed(this ILogger logger, Exception fault);

    [LoggerMessage(LogLevel.Information, "Warmed up on a sample in {Seconds:0.0} s")]
    public static partial void WarmedUp(this ILogger logger, double seconds);

    [LoggerMessage(LogLevel.Error, "Warming up failed, so the first job may be slow or fail too")]
    public static partial void WarmUpFailed(this ILogger logger, Exception fault);

    [LoggerMessage(LogLevel.Information, "Taking {Concurrency} jobs at once, on {Threads} cores and in {MemoryMegabytes} MB")]
    public static partial void WorkerStarted(this ILogger logger, int concurrency, int threads, long memoryMegabytes);

    [LoggerMessage(
        LogLevel.Information, "Job {JobId} started, attempt {Attempt}, on {Threads} cores and in {MemoryMegabytes} MB. Owner: {Owner}")]
    public static partial void JobStarted(this ILogger logger, Guid jobId, string owner, int attempt, int threads, long memoryMegabytes);

    [LoggerMessage(LogLevel.Information, "Job {JobId} ended: {Status} ({Reason}). Owner: {Owner}")]
    public static partial void JobEnded(this ILogger logger, Guid jobId, string owner, JobStatus status, string reason);

    [LoggerMessage(LogLevel.Information, "Job {JobId} was handed back, because this worker is stopping. Owner: {Owner}")]
    public static partial void JobHandedBack(this ILogger logger, Guid jobId, string owner);

    [LoggerMessage(LogLevel.Information, "Job {JobId} was dropped: it was cancelled, deleted or given to another worker. Owner: {Owner}")]
    public static partial void JobDropped(this ILogger logger, Guid jobId, string owner);

    [LoggerMessage(LogLevel.Warning, "Job {JobId} lost its worker in attempt {Attempt}. Owner: {Owner}")]
    public static partial void JobAbandoned(this ILogger logger, Guid jobId, string owner, int attempt);

    [LoggerMessage(LogLevel.Error, "Job {JobId} met a fault in Deblur. Owner: {Owner}")]
    public static partial void JobFaulted(this ILogger logger, Exception fault, Guid jobId, string owner);

    [LoggerMessage(LogLevel.Error, "The heartbeat of job {JobId} failed, and will be tried again. Owner: {Owner}")]
    public static partial void HeartbeatFailed(this ILogger logger, Exception fault, Guid jobId, string owner);

    [LoggerMessage(LogLevel.Information, "Erased {Count} expired jobs")]
    public static partial void JobsErased(this ILogger logger, int count);
}
