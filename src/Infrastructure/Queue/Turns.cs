using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Storage;

namespace Deblur.Infrastructure.Queue;

/// <summary>
/// Start-time fair queueing. A turn is a virtual time in the unit of <see cref="Job.Cost"/>, and an owner's next job comes that job's
/// cost after the one before. So owners who all have jobs waiting get equal compute time, whatever the sizes of their jobs.
/// </summary>
internal static class Turns
{
    /// <summary>The turn for a new job. It needs the owner's lock.</summary>
    public static async Task<long> NextAsync(DeblurContext db, Job added)
    {
        var queued = db.Jobs.Where(job => job.Status == JobStatus.Queued && job.Turn >= 0);
        var head = await queued.OrderBy(job => job.Turn).Select(job => new { job.Turn, job.CreatedAt }).FirstOrDefaultAsync();
        var current = head?.Turn ?? await db.Jobs.Where(job => job.Status == JobStatus.Running).MaxAsync(job => (long?)job.Turn);

        // Nobody joins the turn now being served, or it might never end.
        var earliest = current + 1 ?? 0;

        // Somebody is waiting for a check with a camera in their hand, so it does not queue behind its owner's restorations.
        var own = db.Jobs.Where(job => job.Owner == added.Owner && (added.Lane != Lane.Check || job.Lane == Lane.Check));
        var ownEnd = await own.Where(job => job.Status == JobStatus.Queued && job.Turn >= 0).MaxAsync(job => (long?)job.Turn + job.Cost);
        if (ownEnd is null && head is not null && added.Lane != Lane.Check)
        {
            // An owner who sends one job after another pays for the last one, if it ran while others were waiting.
            ownEnd = await own.Where(job => job.Id != added.Id).OrderByDescending(job => job.Id).Take(1)
                .Where(job => job.StartedAt != null && (job.FinishedAt == null || job.FinishedAt > head.CreatedAt))
                .MaxAsync(job => (long?)job.Turn + job.Cost);
        }

        return Math.Max(earliest, ownEnd ?? 0);
    }

    /// <summary>How many queued jobs come before this one.</summary>
    public static Task<int> CountAheadAsync(DeblurContext db, Job queued) => db.Jobs.CountAsync(job =>
        job.Status == JobStatus.Queued && job.Turn <= queued.Turn && (job.Turn < queued.Turn || job.Id < queued.Id));
}
