using Deblur.Infrastructure.Storage;

namespace Deblur.Infrastructure.Jobs;

/// <summary>The calls that ended jobs still owe. They are in the jobs' rows, so they outlive any process.</summary>
internal sealed class WebhookOutbox(Database database)
{
    /// <summary>Takes due calls for one attempt. Each is due again after <paramref name="hold"/>, should the taker die.</summary>
    public async Task<List<Job>> TakeDueAsync(int most, TimeSpan hold)
    {
        await using var db = database.Open();
        var now = Job.Now();
        var taken = new List<Job>();
        foreach (var due in await db.Jobs.Where(job => job.WebhookDueAt <= now).OrderBy(job => job.WebhookDueAt).Take(most).ToListAsync())
        {
            var rows = await db.Jobs.Where(job => job.Id == due.Id && job.WebhookDueAt == due.WebhookDueAt).ExecuteUpdateAsync(set => set
                .SetProperty(job => job.WebhookAttempts, due.WebhookAttempts + 1)
                .SetProperty(job => job.WebhookDueAt, now + hold));
            if (rows > 0)
            {
                taken.Add(due with { WebhookAttempts = due.WebhookAttempts + 1 });
            }
        }

        return taken;
    }

    /// <summary>Sets when the call is tried again; null for never.</summary>
    public async Task RescheduleAsync(Guid jobId, TimeSpan? after)
    {
        await using var db = database.Open();
        var dueAt = Job.Now() + after;
        await db.Jobs.Where(job => job.Id == jobId).ExecuteUpdateAsync(set => set.SetProperty(job => job.WebhookDueAt, dueAt));
    }
}
