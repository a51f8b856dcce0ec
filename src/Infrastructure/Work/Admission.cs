using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Queue;
using Deblur.Infrastructure.Storage;

namespace Deblur.Infrastructure.Work;

/// <summary>Claims the next job once this worker has the memory for it. Until then it stays queued, for any worker that has.</summary>
internal sealed class Admission(JobTransitions transitions, WorkerSettings settings, StopGrace grace) : IDisposable
{
    private const long BytesPerJob = 150_000_000;
    private const long BytesPerPixel = 25;

    private static readonly TimeSpan LookAgainAfter = TimeSpan.FromMilliseconds(200);

    // One claim at a time, so that small jobs do not keep slipping past a large one.
    private readonly SemaphoreSlim _door = new(1);
    private long _reserved;

    /// <summary>The most memory that a job uses: the work, and its files coming in and going out.</summary>
    public static long MemoryFor(Job job) => BytesPerJob + BytesPerPixel * job.UploadedPixels + 2 * job.UploadedBytes;

    /// <returns>A running job, to be given to <see cref="Release"/> afterwards; null if none is queued.</returns>
    public async Task<Job?> ClaimNextAsync(CancellationToken stopping)
    {
        await _door.WaitAsync(stopping);
        try
        {
            while (await Outage.RideOutAsync(transitions.PeekAsync, stopping) is { } next)
            {
                stopping.ThrowIfCancellationRequested();
                var share = ShareOf(next, next.Attempts + 1);
                var lease = Guid.NewGuid();
                if (share > settings.MemoryBytes - Interlocked.Read(ref _reserved))
                {
                    await Task.Delay(LookAgainAfter, stopping);
                }
                else if (await Outage.RideOutAsync(() => transitions.ClaimAsync(next, lease), grace.Over) is { } claimed)
                {
                    Interlocked.Add(ref _reserved, share);
                    return claimed;
                }
            }

            return null;
        }
        finally
        {
            _door.Release();
        }
    }

    public void Release(Job job) => Interlocked.Add(ref _reserved, -ShareOf(job, job.Attempts));

    public void Dispose() => _door.Dispose();

    private long ShareOf(Job job, int attempt) =>
        // It will be refused without being read.
        MemoryFor(job) > settings.MemoryBytes ? 0
        // A last start has the worker to itself, so that a job which kills workers takes no other job with it.
        : attempt >= Job.MaxAttempts ? settings.MemoryBytes
        : MemoryFor(job);
}
