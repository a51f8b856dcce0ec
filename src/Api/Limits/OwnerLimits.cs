using System.Threading.RateLimiting;
using Deblur.Api.Access;
using Deblur.Api.Errors;

namespace Deblur.Api.Limits;

/// <summary>Counts each owner's requests and open streams on this instance.</summary>
internal sealed class OwnerLimits(LimitsSettings settings) : IDisposable
{
    private static readonly TimeSpan Window = TimeSpan.FromMinutes(1);

    private readonly PartitionedRateLimiter<Caller> _requests = PartitionedRateLimiter.Create<Caller, string>(caller =>
        RateLimitPartition.GetFixedWindowLimiter(caller.Owner, _ => new() { PermitLimit = settings.RequestsPerMinute, Window = Window }));

    private readonly PartitionedRateLimiter<Caller> _streams = PartitionedRateLimiter.Create<Caller, string>(caller =>
        RateLimitPartition.GetConcurrencyLimiter(caller.Owner, _ => new() { PermitLimit = settings.MaxStreams }));

    public void CountRequest(Caller caller, HttpResponse response)
    {
        using var permit = _requests.AttemptAcquire(caller);
        if (!permit.IsAcquired)
        {
            response.Headers.RetryAfter = $"{Window.TotalSeconds}";
            throw new DeblurException(
                Problems.TooManyRequests,
                $"The limit is {settings.RequestsPerMinute} requests a minute. Wait, and use 'Prefer: wait' in place of polling.");
        }
    }

    /// <summary>A place for one stream or wait, until it is disposed; null if the owner has none left.</summary>
    public IDisposable? TryOpenStream(Caller caller) => _streams.AttemptAcquire(caller) is { IsAcquired: true } place ? place : null;

    public IDisposable OpenStream(Caller caller) => TryOpenStream(caller) ?? throw new DeblurException(
        Problems.TooManyStreams, $"The limit is {settings.MaxStreams} open streams and waits. Close one, or ask without waiting.");

    public void Dispose()
    {
        _requests.Dispose();
        _streams.Dispose();
    }
}
