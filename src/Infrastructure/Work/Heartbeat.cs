using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Queue;
using Deblur.Infrastructure.Storage;

namespace Deblur.Infrastructure.Work;

/// <summary>Keeps a running job's lease. The same update stores its progress, and finds out if it is no longer wanted.</summary>
internal sealed class Heartbeat : IProgress<DeblurProgress>, IAsyncDisposable
{
    private const int ProgressDigits = 3;

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(500);

    private readonly PeriodicTimer _timer = new(Interval);
    private readonly CancellationTokenSource _lost = new();
    private readonly Lock _gate = new();
    private readonly Task _beating;
    private DeblurProgress _latest = new(Stages.Decoding, 0);

    public Heartbeat(Job job, JobTransitions transitions, ILogger logger) => _beating = BeatAsync(job, transitions, logger);

    /// <summary>Fires when the job has been cancelled, deleted or given to another worker.</summary>
    public CancellationToken Lost => _lost.Token;

    private DeblurProgress Latest
    {
        get
        {
            lock (_gate)
            {
                return _latest with { Fraction = Math.Round(_latest.Fraction, ProgressDigits) };
            }
        }
    }

    public void Report(DeblurProgress value)
    {
        lock (_gate)
        {
            _latest = value;
        }
    }

    public async ValueTask DisposeAsync()
    {
        _timer.Dispose();
        await _beating;
        _lost.Dispose();
    }

    private async Task BeatAsync(Job job, JobTransitions transitions, ILogger logger)
    {
        var stored = Latest;
        var failing = false;
        while (await _timer.WaitForNextTickAsync())
        {
            try
            {
                var progress = Latest;
                if (!await transitions.BeatAsync(job, progress, announce: progress != stored))
                {
                    await _lost.CancelAsync();
                    return;
                }

                (stored, failing) = (progress, false);
            }
            catch (Exception fault) when (Outage.Caused(fault))
            {
                // The work goes on, and nobody can take the job while the database is away.
            }
            catch (Exception fault)
            {
                // Giving up would lose the lease, and leave the job deaf to a cancel. One line is enough for a run of failures.
                if (!failing)
                {
                    logger.HeartbeatFailed(fault, job.Id, job.Owner);
                }

                failing = true;
            }
        }
    }
}
