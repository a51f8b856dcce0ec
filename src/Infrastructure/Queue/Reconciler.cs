using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Storage;

namespace Deblur.Infrastructure.Queue;

/// <summary>Heals what a death leaves: running jobs with no worker, and queued jobs with no ticket. Every process has one.</summary>
/// <remarks>
/// A lease runs out after a number of looks in a row that see no heartbeat, not at a time of day.
/// So clocks need not agree, and time during which the database was away is not held against a worker.
/// </remarks>
internal sealed class Reconciler(
    Database database,
    DatabaseSetup setup,
    JobTransitions transitions,
    JobEndings endings,
    TicketQueue tickets,
    JobsSettings settings,
    ILogger<Reconciler> logger) : Chore(setup, settings.Lease / LooksPerLease, logger)
{
    private const int LooksPerLease = 10;
    private const int MostTicketsPerRound = 100;

    private readonly DateTime _processStart = Job.Now();
    private Dictionary<(Guid? Lease, long Heartbeats), int> _silentLooks = [];

    protected override async Task RoundAsync(CancellationToken stopping)
    {
        // A round that fails leaves no counts behind.
        (var before, _silentLooks) = (_silentLooks, []);
        await using var db = database.Open();
        var running = await db.Jobs.Where(job => job.Status == JobStatus.Running).ToListAsync(stopping);
        var looks = running.Select(Pulse).ToDictionary(pulse => pulse, pulse => before.GetValueOrDefault(pulse, -1) + 1);
        foreach (var job in running.Where(job => looks[Pulse(job)] >= LooksPerLease || IsLeftFromLastRun(job)))
        {
            await TakeBackAsync(job);
        }

        var queued = await db.Jobs.CountAsync(job => job.Status == JobStatus.Queued, stopping);
        var missing = queued == 0 ? 0 : queued - tickets.CountWaiting();
        for (var i = 0; i < Math.Min(missing, MostTicketsPerRound); i++)
        {
            tickets.IssueSoon();
        }

        _silentLooks = looks;
    }

    private static (Guid? Lease, long Heartbeats) Pulse(Job job) => (job.Lease, job.Heartbeats);

    private bool IsLeftFromLastRun(Job job) => database.IsExclusive && job.StartedAt < _processStart;

    private async Task TakeBackAsync(Job job)
    {
        var taken = job.Attempts < Job.MaxAttempts
            ? await transitions.RequeueAsync(job, job.Attempts)
            : await endings.FinishAsync(job, Ending.Failure(
                Ending.WorkerLost,
                $"The job was started {Job.MaxAttempts} times, and each time its worker died. Try a smaller picture."));
        if (taken)
        {
            Logger.JobAbandoned(job.Id, job.Owner, job.Attempts);
        }
    }
}
