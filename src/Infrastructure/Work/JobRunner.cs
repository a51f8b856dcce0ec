using System.Diagnostics;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Queue;
using Deblur.Infrastructure.Storage;

namespace Deblur.Infrastructure.Work;

/// <summary>Takes a claimed job to its end, or hands it back if the process is stopping.</summary>
internal sealed class JobRunner(
    Computation computation,
    JobTransitions transitions,
    JobEndings endings,
    EarlyPreviews earlyPreviews,
    JobsSettings jobs,
    WorkerSettings worker,
    StopGrace grace,
    ILogger<JobRunner> logger)
{
    private const long Megabyte = 1_000_000;

    public async Task RunAsync(Job job, CancellationToken stopping)
    {
        using var activity = Telemetry.Source.StartActivity("run job", ActivityKind.Consumer, job.TraceParent);
        activity?.SetTag("deblur.job.id", job.Id)
            .SetTag("deblur.owner", job.Owner)
            .SetTag("deblur.job.method", job.Settings.Method)
            .SetTag("deblur.job.attempt", job.Attempts);
        var memory = new MemoryEstimate(job, worker);
        logger.JobStarted(job.Id, job.Owner, job.Attempts, memory.Threads, memory.Bytes / Megabyte);
        await using var heartbeat = new Heartbeat(job, transitions, logger);
        using var interrupt = CancellationTokenSource.CreateLinkedTokenSource(stopping, heartbeat.Lost);
        using var keeper = new ResultKeeper(job, earlyPreviews, endings, grace, heartbeat.Lost);
        Task computing = Task.CompletedTask;
        Ending? ending = null;
        try
        {
            if (memory.Bytes > worker.MemoryBytes)
            {
                ending = TooLarge(memory);
            }
            else if (await Outage.RideOutAsync(() => computation.LoadAsync(job, interrupt.Token), interrupt.Token) is { } input)
            {
                interrupt.CancelAfter(jobs.TimeLimit);
                var result = Computation.Start(input with { OnDecoded = keeper.OfferPreviews }, heartbeat, interrupt.Token);
                computing = result;
                ending = await result.WaitAsync(interrupt.Token);
            }
        }
        catch (Exception) when (stopping.IsCancellationRequested)
        {
            await HandBackAsync(job);
            return;
        }
        catch (Exception fault)
        {
            ending = heartbeat.Lost.IsCancellationRequested ? null : interrupt.IsCancellationRequested ? TooSlow() : Explain(job, fault);
        }

        bool ended;
        try
        {
            ended = ending is not null && await FinishAsync(job, ending, keeper, stopping);
        }
        catch (OperationCanceledException) when (!grace.Over.IsCancellationRequested)
        {
            await HandBackAsync(job);
            return;
        }

        activity?.SetTag("deblur.job.outcome", ended ? ending?.Label : "dropped");
        if (ended && ending?.ErrorCode is { } code)
        {
            activity?.SetStatus(ActivityStatusCode.Error, code);
        }

        // A codec may be slow to notice an interruption, and its core and memory are not free until it has.
        await computing.WaitAsync(stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!ended)
        {
            logger.JobDropped(job.Id, job.Owner);
        }
    }

    private async Task HandBackAsync(Job job)
    {
        await Outage.RideOutAsync(() => transitions.RequeueAsync(job, job.Attempts - 1), grace.Over);
        logger.JobHandedBack(job.Id, job.Owner);
    }

    /// <summary>A result that cannot be stored, for a reason that waiting does not cure, fails the job.</summary>
    private async Task<bool> FinishAsync(Job job, Ending ending, ResultKeeper keeper, CancellationToken stopping)
    {
        try
        {
            return await keeper.FinishAsync(ending, stopping);
        }
        catch (Exception fault) when (fault is not OperationCanceledException && ending.Status == JobStatus.Succeeded)
        {
            return await keeper.FinishAsync(Explain(job, fault), stopping);
        }
    }

    private Ending Explain(Job job, Exception fault)
    {
        if (fault is DeblurException refusal)
        {
            return Ending.Failure(refusal.Code, refusal.Message);
        }

        logger.JobFaulted(fault, job.Id, job.Owner);
        return fault.GetBaseException() is OutOfMemoryException
            ? Ending.Failure(Ending.OutOfMemory, "The worker ran out of memory. Send a smaller picture, or ask for larger workers.")
            : Ending.Failure(Ending.InternalError, "The job met a fault in Deblur. The operator finds it in the log, under the job's id.");
    }

    private Ending TooLarge(MemoryEstimate memory) => Ending.Failure(
        Ending.OutOfMemory,
        $"The job needs {memory.Bytes / Megabyte} MB, and the worker has {worker.MemoryBytes / Megabyte} MB. "
        + "Send a smaller picture or fewer pages, or ask for larger workers.");

    private Ending TooSlow() => Ending.Failure(
        Ending.TimeLimitExceeded,
        $"The job was stopped at the time limit of {jobs.TimeLimit.TotalSeconds} s. Try a smaller picture, a region or the method auto.");
}
