using System.Threading.RateLimiting;
using Deblur.Api.Access;
using Deblur.Api.Errors;

namespace Deblur.Api.Limits;

/// <summary>Counts each owner's requests, open streams, and uploads and downloads in progress on this instance.</summary>
internal sealed class OwnerLimits(LimitsSettings settings) : IDisposable
{
    private static readonly TimeSpan Window = TimeSpan.FromMinutes(1);

    // A gallery asks for all its thumbnails at once, and each is over in a moment. Waiting for a place costs no memory.
    private static readonly TimeSpan WaitForDownloadPlace = TimeSpan.FromSeconds(1);

    private readonly PartitionedRateLimiter<Caller> _requests = PartitionedRateLimiter.Create<Caller, string>(caller =>
        RateLimitPartition.GetFixedWindowLimiter(
            caller.Owner, _ => new() { PermitLimit = settings.For(caller).RequestsPerMinute, Window = Window }));

    private readonly PartitionedRateLimiter<Caller> _streams = AtOnce(caller => settings.For(caller).MaxStreams);
    private readonly PartitionedRateLimiter<Caller> _uploads = AtOnce(caller => settings.For(caller).MaxUploads);
    private readonly PartitionedRateLimiter<Caller> _downloads = AtOnce(caller => settings.For(caller).MaxDownloads);

    public void CountRequest(Caller caller, HttpResponse response)
    {
        using var permit = _requests.AttemptAcquire(caller);
        if (!permit.IsAcquired)
        {
            response.Headers.RetryAfter = $"{Window.TotalSeconds}";
            throw new DeblurException(
                Problems.TooManyRequests,
                $"The limit is {settings.For(caller).RequestsPerMinute} requests a minute. "
                + "Wait, and use 'Prefer: wait' in place of polling.");
        }
    }

    /// <summary>A place for one stream or wait, until it is disposed; null if the owner has none left.</summary>
    public IDisposable? TryOpenStream(Caller caller) => _streams.AttemptAcquire(caller) is { IsAcquired: true } place ? place : null;

    public IDisposable OpenStream(Caller caller) => TryOpenStream(caller) ?? throw new DeblurException(
        Problems.TooManyStreams,
        $"The limit is {settings.For(caller).MaxStreams} open streams and waits. Close one, or ask without waiting.");

    /// <summary>A place for one upload and its temporary files, until it is disposed.</summary>
    public IDisposable BeginUpload(Caller caller) => _uploads.AttemptAcquire(caller) is { IsAcquired: true } place
        ? place
        : throw new DeblurException(
            Problems.TooManyUploads, $"The limit is {settings.For(caller).MaxUploads} uploads at once. Wait for some to end.");

    /// <summary>A place for one download and the part of its file that is in memory, until it is disposed.</summary>
    public async Task<IDisposable> BeginDownloadAsync(Caller caller)
    {
        using var patience = new CancellationTokenSource(WaitForDownloadPlace);
        try
        {
            return await _downloads.AcquireAsync(caller, permitCount: 1, patience.Token);
        }
        catch (OperationCanceledException)
        {
            throw new DeblurException(
                Problems.TooManyDownloads, $"The limit is {settings.For(caller).MaxDownloads} downloads at once. Wait for some to end.");
        }
    }

    public void Dispose()
    {
        _requests.Dispose();
        _streams.Dispose();
        _uploads.Dispose();
        _downloads.Dispose();
    }

    private static PartitionedRateLimiter<Caller> AtOnce(Func<Caller, int> most) => PartitionedRateLimiter.Create<Caller, string>(caller =>
        RateLimitPartition.GetConcurrencyLimiter(caller.Owner, _ => new() { PermitLimit = most(caller), QueueLimit = int.MaxValue }));
}
