using Deblur.Infrastructure.Settings;

namespace Deblur.Infrastructure.Work;

/// <param name="Threads">Cores that the process's jobs use in all.</param>
/// <param name="Concurrency">Jobs that it runs at once.</param>
/// <param name="MemoryBytes">Memory that its jobs may need in all.</param>
internal sealed record WorkerSettings(int Threads, int Concurrency, long MemoryBytes)
{
    private const int MostThreads = 1024;

    // Of what the runtime may use, which in a container is already three quarters of the limit.
    private const double MemoryShare = 0.8;

    /// <summary>Whether a check and a small job may run beside long jobs that hold every slot.</summary>
    public bool HasExpressLanes { get; init; }

    public static WorkerSettings Read(IConfiguration configuration)
    {
        var threads = configuration.Count("Worker:Threads", Environment.ProcessorCount, MostThreads);
        return new WorkerSettings(
            threads,
            configuration.Count("Worker:Concurrency", threads, MostThreads),
            configuration.Amount("Worker:MemoryBytes", (long)(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes * MemoryShare)))
        {
            HasExpressLanes = configuration.Switch("Worker:ExpressLanes", fallback: true),
        };
    }
}
