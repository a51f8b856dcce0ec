namespace Deblur.Infrastructure.Work;

/// <summary>The time that a stopping worker still gives a database that is away, so that no result or hand-back is lost.</summary>
internal sealed class StopGrace : IDisposable
{
    // Docker kills a process ten seconds after asking it to stop.
    private static readonly TimeSpan Length = TimeSpan.FromSeconds(8);

    private readonly CancellationTokenSource _over = new();
    private readonly CancellationTokenRegistration _onStop;

    public StopGrace(IHostApplicationLifetime lifetime)
    {
        Over = _over.Token;
        _onStop = lifetime.ApplicationStopping.Register(() => _over.CancelAfter(Length));
    }

    public CancellationToken Over { get; }

    public void Dispose()
    {
        _onStop.Dispose();
        _over.Dispose();
    }
}
