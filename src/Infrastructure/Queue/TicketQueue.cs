using System.Threading.Channels;
using Deblur.Infrastructure.Storage;
using Hangfire;
using Hangfire.Common;
using Hangfire.States;

namespace Deblur.Infrastructure.Queue;

/// <summary>
/// Hangfire's queue, which holds one ticket for each queued job. Our table decides which job a ticket runs,
/// so a ticket too many does nothing, and one that is lost is replaced by the <see cref="Reconciler"/>.
/// </summary>
/// <param name="storage">Hangfire's.</param>
/// <param name="ticket">The call that a ticket stands for.</param>
/// <param name="logger">For faults other than an outage.</param>
internal sealed class TicketQueue(JobStorage storage, Hangfire.Common.Job ticket, ILogger<TicketQueue> logger) : BackgroundService
{
    private readonly BackgroundJobClient _client = new(storage, new JobFilterCollection());
    private readonly Channel<bool> _owed = Channel.CreateUnbounded<bool>();

    /// <summary>Tickets that no worker has taken yet.</summary>
    public long CountWaiting() => storage.GetMonitoringApi().EnqueuedCount(EnqueuedState.DefaultQueue) + _owed.Reader.Count;

    /// <summary>Hangfire's client blocks, so requests leave the call to one loop.</summary>
    public void IssueSoon() => _owed.Writer.TryWrite(true);

    public void TryIssue()
    {
        try
        {
            _client.Create(ticket, new EnqueuedState());
        }
        catch (BackgroundJobClientException fault)
        {
            if (!Outage.Caused(fault))
            {
                logger.ChoreFailed(fault);
            }
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stopping)
    {
        await foreach (var _ in _owed.Reader.ReadAllAsync(stopping))
        {
            TryIssue();
        }
    }
}
