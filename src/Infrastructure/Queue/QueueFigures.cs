using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Storage;

namespace Deblur.Infrastructure.Queue;

/// <summary>The state of the whole service, whichever process reads it.</summary>
internal sealed record QueueFigures(int Queued, int Running, TimeSpan OldestQueued, IReadOnlyList<JobTotal> Totals)
{
    public static async Task<QueueFigures> ReadAsync(Database database, CancellationToken cancellation)
    {
        await using var db = database.Open();
        var queued = db.Jobs.Where(job => job.Status == JobStatus.Queued);
        var oldest = await queued.MinAsync(job => (DateTime?)job.CreatedAt, cancellation);
        return new QueueFigures(
            await queued.CountAsync(cancellation),
            await db.Jobs.CountAsync(job => job.Status == JobStatus.Running, cancellation),
            Job.Now() - oldest ?? TimeSpan.Zero,
            await db.JobTotals.ToListAsync(cancellation));
    }
}
