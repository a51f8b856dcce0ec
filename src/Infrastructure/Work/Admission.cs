using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Queue;
using Deblur.Infrastructure.Storage;

namespace Deblur.Infrastructure.Work;

/// <summary>Claims the next job once this worker has the memory for it. Until then it stays queued, for any worker that has.</summary>
internal sealed class Admission(JobTransitions transitions, WorkerSettings settings, StopGrace grace) : IDisposable
{
    private static readonly TimeSpan LookAgainAfter = TimeSpan.FromMilliseconds(200);

    // One claim at a time, so that small jobs do not keep slipping past a large one.
    private readonly SemaphoreSlim _door = new(1);
    private readonly WorkerLoad _load = new(settings);

    /// <returns>A running job for a slot, to be given to <see cref="Release"/> afterwards; null if none is queued.</returns>
    public async Task<Job?> ClaimNextAsync(CancellationToken stopping)
    {
        await _door.WaitAsync(stopping);
        try
        {
            while (await Outage.RideOutAsync(transitions.PeekAsync, stopping) is { } next)
            {
                stopping.ThrowIfCancellationRequested();
                _load.IsShortOfMemory = !TryReserve(next);
                if (_load.IsShortOfMemory)
                {
                    await Task.Delay(LookAgainAfter, stopping);
                }
                else if (await ClaimReservedAsync(next) is { } claimed)
                {
                    _load.EnterSlot(claimed);
                    return claimed;
                }
            }

            return null;
        }
        finally
        {
            _load.IsShortOfMemory = false;
            _door.Release();
        }
    }

    /// <summary>While long jobs hold this worker up: anybody's check, or a small job of an owner who has none of those jobs.</summary>
    /// <returns>A running job, to be given to <see cref="Release"/> afterwards; null if there is none, or no memory for it.</returns>
    public async Task<Job?> ClaimExpressAsync(Lane lane) =>
        _load.OwnersHoldingUp() is [_, ..] owners
        && await transitions.PeekExpressAsync(lane, exceptOwners: lane == Lane.Check ? [] : owners) is { } next
        && TryReserve(next)
            ? await ClaimReservedAsync(next)
            : null;

    public void Release(Job job)
    {
        if (new MemoryEstimate(job, settings).IsLarge)
        {
            FreedMemory.ReturnToSystem();
        }

        _load.LeaveSlot(job);
        _load.Unreserve(ShareOf(job, job.Attempts));
    }

    public void Dispose() => _door.Dispose();

    private bool TryReserve(Job queued) => _load.TryReserve(ShareOf(queued, queued.Attempts + 1));

    private async Task<Job?> ClaimReservedAsync(Job queued)
    {
        var lease = Guid.NewGuid();
        Job? claimed = null;
        try
        {
            return claimed = await Outage.RideOutAsync(() => transitions.ClaimAsync(queued, lease), grace.Over);
        }
        finally
        {
            _load.Unreserve(claimed is null ? ShareOf(queued, queued.Attempts + 1) : 0);
        }
    }

    private long ShareOf(Job job, int attempt) => new MemoryEstimate(job, settings).Bytes switch
    {
        // It will be refused without being read.
        var bytes when bytes > settings.MemoryBytes => 0,
        // A last start has the worker to itself, so that a job which kills workers takes no other job with it.
        _ when attempt >= Job.MaxAttempts => settings.MemoryBytes,
        var bytes => bytes,
    };
}
