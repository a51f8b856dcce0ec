using System.Diagnostics;
using Deblur.Infrastructure.Jobs;

namespace Deblur.Infrastructure.Work;

/// <summary>What this worker is busy with: the memory that its jobs have reserved, and whose jobs are in its slots.</summary>
internal sealed class WorkerLoad(WorkerSettings settings)
{
    // While slots come free more often than this, the queue's own order serves a small job soon enough.
    private static readonly TimeSpan HeldUpAfter = TimeSpan.FromMilliseconds(250);

    private readonly Lock _gate = new();
    private readonly List<Job> _slots = [];
    private long _reservedBytes;
    private long _lastStart;

    /// <summary>Whether the job whose turn it is waits for memory, which leaves slots empty.</summary>
    public bool IsShortOfMemory { get; set; }

    public bool TryReserve(long bytes)
    {
        lock (_gate)
        {
            var fits = bytes <= settings.MemoryBytes - _reservedBytes;
            _reservedBytes += fits ? bytes : 0;
            return fits;
        }
    }

    public void Unreserve(long bytes)
    {
        lock (_gate)
        {
            _reservedBytes -= bytes;
        }
    }

    public void EnterSlot(Job job)
    {
        lock (_gate)
        {
            _slots.Add(job);
            _lastStart = Stopwatch.GetTimestamp();
        }
    }

    /// <summary>Does nothing for a job of an express lane.</summary>
    public void LeaveSlot(Job job)
    {
        lock (_gate)
        {
            _slots.RemoveAll(running => running.Lease == job.Lease);
        }
    }

    /// <summary>
    /// The owners whose jobs keep this worker from starting the next one; empty while the queue moves. It is empty too when the slots are,
    /// so that express jobs do not keep a large one from ever getting its memory.
    /// </summary>
    public List<string> OwnersHoldingUp()
    {
        lock (_gate)
        {
            var isStuck = (_slots.Count >= settings.Concurrency || IsShortOfMemory) && Stopwatch.GetElapsedTime(_lastStart) > HeldUpAfter;
            return isStuck ? [.. _slots.Select(job => job.Owner).Distinct()] : [];
        }
    }
}
