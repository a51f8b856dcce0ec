using System.Threading.Channels;
using Deblur.Infrastructure.Storage;
using Deblur.Infrastructure.Work;
using Hangfire;
using Hangfire.Common;
using Hangfire.States;

namespace Deblur.Infrastructure.Jobs;

/// <summary>
/// Hangfire's queue, which holds one <see cref="Ticket"/> for each queued job. Our table decides which job a ticket runs,
/// so a ticket too many does nothing, and one that is lost is replaced by the <see cref="Reconciler"/>.
/// </summary>
internal sealed class TicketQueue(JobStorage storage, ILogger<TicketQueue> logger) : BackgroundService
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
            _client.Enqueue<Ticket>(ticket => ticket.RunNextJob());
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
