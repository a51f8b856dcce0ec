using Deblur.Imaging;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Queue;
using Deblur.Infrastructure.Storage;
using Deblur.Infrastructure.Warming;

namespace Deblur.Infrastructure.Work;

/// <summary>Deblurs the picture, and makes a worker's moves for a job that does not exist, so each of them changes nothing.</summary>
internal sealed class WorkerRehearsal(
    Computation computation,
    JobTransitions transitions,
    JobEndings endings,
    EarlyPreviews previews,
    TicketQueue tickets,
    DatabaseSetup setup,
    WorkerSettings settings) : IRehearsal
{
    public async Task RunAsync(byte[] picture, CancellationToken stopping)
    {
        var job = new Job { Id = Guid.NewGuid(), Owner = "", Settings = new JobSettings(), ImageName = "", Lease = Guid.NewGuid() };
        var input = new JobInput(picture, job.Settings) { Cores = new CoreBudget(settings.Threads), WithPreviews = true };
        var ending = await Computation.Start(input, progress: null, stopping);

        await setup.Done.WaitAsync(stopping);
        await transitions.PeekAsync();
        await transitions.ClaimAsync(job, job.Lease.Value);
        await computation.LoadAsync(job, stopping);
        await transitions.BeatAsync(job, new DeblurProgress(Stages.Decoding, 0), announce: false);
        await previews.StoreAsync(job, [], stopping);
        await endings.FinishAsync(job, Ending.Success(ending.Report!, files: []), stopping);

        // A ticket too many does nothing.
        tickets.TryIssue();
    }
}
