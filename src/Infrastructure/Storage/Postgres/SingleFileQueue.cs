using System.Data;
using Hangfire.PostgreSql;
using Hangfire.Storage;

namespace Deblur.Infrastructure.Storage.Postgres;

/// <summary>
/// Lets one of a process's threads wait for a ticket at a time. Each waiting thread holds a connection to listen on,
/// so an idle worker with many cores would otherwise use up its pool.
/// </summary>
internal sealed class SingleFileQueue(IPersistentJobQueueProvider inner) : IPersistentJobQueueProvider, IPersistentJobQueue
{
    private readonly IPersistentJobQueue _queue = inner.GetJobQueue();
    private readonly Lock _head = new();

    public IPersistentJobQueue GetJobQueue() => this;

    public IPersistentJobQueueMonitoringApi GetJobQueueMonitoringApi() => inner.GetJobQueueMonitoringApi();

    public void Enqueue(IDbConnection connection, string queue, string jobId) => _queue.Enqueue(connection, queue, jobId);

    public IFetchedJob Dequeue(string[] queues, CancellationToken cancellationToken)
    {
        lock (_head)
        {
            return _queue.Dequeue(queues, cancellationToken);
        }
    }
}
