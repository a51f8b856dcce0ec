using System.Threading.Channels;

namespace Deblur.Infrastructure.Jobs;

/// <summary>Wakes whoever in this process is waiting for a job to change.</summary>
internal sealed class JobChanges
{
    // An announcement is lost when its sender dies just after the commit.
    private static readonly TimeSpan LookAgainAfter = TimeSpan.FromSeconds(5);

    private readonly Dictionary<Guid, HashSet<Watch>> _watches = [];

    /// <summary>Start watching before reading the job, so that no change falls between the two.</summary>
    public Watch StartWatching(Guid jobId)
    {
        var watch = new Watch(this, jobId);
        lock (_watches)
        {
            _watches.TryAdd(jobId, []);
            _watches[jobId].Add(watch);
        }

        return watch;
    }

    public void Raise(Guid jobId)
    {
        lock (_watches)
        {
            foreach (var watch in _watches.GetValueOrDefault(jobId) ?? Enumerable.Empty<Watch>())
            {
                watch.Wake();
            }
        }
    }

    public void RaiseAll()
    {
        lock (_watches)
        {
            foreach (var jobId in _watches.Keys)
            {
                Raise(jobId);
            }
        }
    }

    internal sealed class Watch(JobChanges changes, Guid jobId) : IDisposable
    {
        private readonly Channel<bool> _woken = Channel.CreateBounded<bool>(capacity: 1);

        public void Wake() => _woken.Writer.TryWrite(true);

        /// <summary>Returns when the job may have changed since the last call.</summary>
        public async Task WaitAsync(CancellationToken cancellation)
        {
            // Spread out, so that watchers which began together do not all ask the database together.
            var patience = LookAgainAfter * (0.5 + Random.Shared.NextDouble());
            using var timer = new Timer(_ => Wake(), null, patience, Timeout.InfiniteTimeSpan);
            await _woken.Reader.ReadAsync(cancellation);
        }

        public void Dispose()
        {
            lock (changes._watches)
            {
                if (changes._watches.TryGetValue(jobId, out var watches) && watches.Remove(this) && watches.Count == 0)
                {
                    changes._watches.Remove(jobId);
                }
            }
        }
    }
}
