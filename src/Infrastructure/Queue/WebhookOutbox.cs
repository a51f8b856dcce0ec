using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Storage;

namespace Deblur.Infrastructure.Queue;

/// <summary>The calls that ended jobs still owe. They are in the jobs' rows, so they outlive any process.</summary>
internal sealed class WebhookOutbox(Database database)
{
    /// <summary>Takes the oldest due call for one attempt. It is due again after <paramref name="hold"/>, should the taker die.</summary>
    /// <returns>Null if none is due but those of <paramref name="exceptOwners"/>.</returns>
    public async Task<Job?> TakeDueAsync(List<string> exceptOwners, TimeSpan hold, CancellationToken stopping)
    {
        await using var db = database.Open();
        var now = Job.Now();
        var owed = db.Jobs.Where(job => job.WebhookDueAt <= now && !exceptOwners.Contains(job.Owner));
        while (await owed.OrderBy(job => job.WebhookDueAt).FirstOrDefaultAsync(stopping) is { } due)
        {
            var rows = await db.Jobs.Where(job => job.Id == due.Id && job.WebhookDueAt == due.WebhookDueAt).ExecuteUpdateAsync(
                set => set
                    .SetProperty(job => job.WebhookAttempts, due.WebhookAttempts + 1)
                    .SetProperty(job => job.WebhookDueAt, now + hold),
                stopping);
            if (rows > 0)
            {
                return due with { WebhookAttempts = due.WebhookAttempts + 1 };
            }
        }

        return null;
    }

    /// <summary>Sets when the call is tried again; null for never.</summary>
    public async Task RescheduleAsync(Guid jobId, TimeSpan? after)
    {
        await using var db = database.Open();
        var dueAt = Job.Now() + after;
        await db.Jobs.Where(job => job.Id == jobId).ExecuteUpdateAsync(set => set.SetProperty(job => job.WebhookDueAt, dueAt));
    }
}
