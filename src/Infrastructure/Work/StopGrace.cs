namespace Deblur.Infrastructure.Work;

/// <summary>The time that a stopping worker still gives a database that is away, so that no result or hand-back is lost.</summary>
internal sealed class StopGrace : IDisposable
{
    // Docker kills a process ten seconds after asking it to stop.
    private static readonly TimeSpan Length = TimeSpan.FromSeconds(8);
    private static readonly TimeSpan LengthForUploads = TimeSpan.FromSeconds(3);

    private readonly CancellationTokenSource _over = new();
    private readonly CancellationTokenSource _overForUploads = new();
    private readonly CancellationTokenRegistration _onStop;

    public StopGrace(IHostApplicationLifetime lifetime)
    {
        (Over, OverForUploads) = (_over.Token, _overForUploads.Token);
        _onStop = lifetime.ApplicationStopping.Register(() =>
        {
            _over.CancelAfter(Length);
            _overForUploads.CancelAfter(LengthForUploads);
        });
    }

    public CancellationToken Over { get; }

    /// <summary>Sooner, which leaves time to hand back a job whose result the bucket does not take.</summary>
    public CancellationToken OverForUploads { get; }

    public void Dispose()
    {
        _onStop.Dispose();
        _over.Dispose();
        _overForUploads.Dispose();
    }
}
