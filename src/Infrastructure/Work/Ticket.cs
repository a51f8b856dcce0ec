using Deblur.Infrastructure.Storage;

namespace Deblur.Infrastructure.Work;

/// <summary>What Hangfire runs: the right to start the job whose turn it is. Stored tickets name this type and method.</summary>
internal sealed class Ticket(Admission admission, JobRunner runner, IHostApplicationLifetime lifetime, ILogger<Ticket> logger)
{
    public static Hangfire.Common.Job Call { get; } = Hangfire.Common.Job.FromExpression<Ticket>(ticket => ticket.RunNextJob());

    /// <returns>The job that was run, for Hangfire's dashboard; null if none was waiting.</returns>
    public Guid? RunNextJob() => RunNextJobAsync(lifetime.ApplicationStopping).GetAwaiter().GetResult();

    private async Task<Guid?> RunNextJobAsync(CancellationToken stopping)
    {
        try
        {
            if (await admission.ClaimNextAsync(stopping) is not { } job)
            {
                return null;
            }

            try
            {
                await runner.RunAsync(job, stopping);
                return job.Id;
            }
            finally
            {
                admission.Release(job);
            }
        }
        catch (Exception fault)
        {
            // Hangfire keeps a failed ticket for ever, and the reconciler finds whatever this one left undone.
            if (fault is not OperationCanceledException && !Outage.Caused(fault))
            {
                logger.ChoreFailed(fault);
            }

            return null;
        }
    }
}
