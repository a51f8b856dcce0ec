using Deblur.Infrastructure.Storage;
using Deblur.Infrastructure.Warming;
using Hangfire;
using Hangfire.Common;
using Hangfire.Server;
using Hangfire.States;

namespace Deblur.Infrastructure.Work;

/// <summary>Hangfire's server, with workers only: we schedule nothing, and count starts ourselves.</summary>
internal sealed class TicketServer(
    JobStorage storage,
    JobActivator activator,
    DatabaseSetup setup,
    WarmUp warmUp,
    WorkerSettings settings,
    IHostApplicationLifetime lifetime,
    ILogger<TicketServer> logger) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stopping)
    {
        // A process that fails to listen must not have begun a job.
        var started = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        using var onStart = lifetime.ApplicationStarted.Register(started.SetResult);
        await Task.WhenAll(setup.Done, warmUp.Done, started.Task).WaitAsync(stopping);

        using var server = Start();
        using var onStop = lifetime.ApplicationStopping.Register(server.SendStop);
        logger.WorkerStarted(settings.Concurrency, settings.Threads, settings.MemoryBytes / 1_000_000);
        await Task.Delay(Timeout.Infinite, stopping);
    }

    private BackgroundProcessingServer Start()
    {
        var noFilters = new JobFilterCollection();
        string[] queues = [EnqueuedState.DefaultQueue];
        var worker = new Worker(queues, new BackgroundJobPerformer(noFilters, activator), new BackgroundJobStateChanger(noFilters));
        return new BackgroundProcessingServer(
            storage,
            [worker.UseBackgroundPool(settings.Concurrency)],
            new Dictionary<string, object> { ["Queues"] = queues, ["WorkerCount"] = settings.Concurrency },
            new BackgroundProcessingServerOptions
            {
                // Hangfire's own back-off grows to five minutes, long after the database has returned.
                RetryDelay = _ => Outage.RetryPause,
                RestartDelay = Outage.RetryPause,
            });
    }
}
