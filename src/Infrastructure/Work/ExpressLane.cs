using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Storage;

namespace Deblur.Infrastructure.Work;

/// <summary>
/// Runs one short job at a time beside the worker's slots, while long jobs hold those. It takes no ticket: the job's own is used later,
/// and does nothing.
/// </summary>
internal sealed class ExpressLane(
    Lane lane, Admission admission, JobRunner runner, IHostApplicationLifetime lifetime, DatabaseSetup setup, ILogger<ExpressLane> logger)
    : Chore(setup, Pause, logger)
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(200);

    protected override async Task RoundAsync(CancellationToken stopping)
    {
        // This fires before the chore's own token, and as early as for the jobs in the slots.
        var shuttingDown = lifetime.ApplicationStopping;
        while (!shuttingDown.IsCancellationRequested && await admission.ClaimExpressAsync(lane) is { } job)
        {
            try
            {
                await runner.RunAsync(job, shuttingDown);
            }
            catch (OperationCanceledException) when (shuttingDown.IsCancellationRequested)
            {
                // It could not be handed back in time, so the reconciler will take it back.
            }
            finally
            {
                admission.Release(job);
            }
        }
    }
}
