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

    // The three quarters of an idle worker's 300 MB. In a small container, that is more than the share above would leave.
    private const long BytesKeptBack = 225_000_000;

    /// <summary>Whether a check and a small job may run beside long jobs that hold every slot.</summary>
    public bool HasExpressLanes { get; init; }

    /// <summary>The default for <see cref="MemoryBytes"/>, where the runtime may use this much.</summary>
    public static long ForJobs(long availableBytes) =>
        Math.Max(1, Math.Min((long)(availableBytes * MemoryShare), availableBytes - BytesKeptBack));

    public static WorkerSettings Read(IConfiguration configuration)
    {
        var threads = configuration.Count("Worker:Threads", Environment.ProcessorCount, MostThreads);
        return new WorkerSettings(
            threads,
            configuration.Count("Worker:Concurrency", threads, MostThreads),
            configuration.Amount("Worker:MemoryBytes", ForJobs(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes)))
        {
            HasExpressLanes = configuration.Switch("Worker:ExpressLanes", fallback: true),
        };
    }
}
