using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Storage;

namespace Deblur.Infrastructure.Usage;

/// <summary>Writes what owners use. Each entry is made in the transaction of what it counts, so it is made exactly once.</summary>
internal static class Ledger
{
    public static Task AddJobAsync(DeblurContext db, Job job, long pixels) => AddAsync(db, job.Owner, job.CreatedAt, jobs: 1, pixels, 0);

    /// <summary>Charges the compute time that a job reports; or, if it is stopped while it runs, the time since its start.</summary>
    /// <param name="db">With the transaction that ends or erases the job.</param>
    /// <param name="job">As it was before.</param>
    /// <param name="reportedSeconds">Null unless it has succeeded.</param>
    /// <param name="now">When it ends.</param>
    public static Task AddComputeAsync(DeblurContext db, Job job, double? reportedSeconds, DateTime now) =>
        (reportedSeconds ?? (job.Status == JobStatus.Running ? (now - job.StartedAt)?.TotalSeconds : null)) is > 0 and var seconds
            ? AddAsync(db, job.Owner, now, jobs: 0, pixels: 0, seconds)
            : Task.CompletedTask;

    /// <summary>Sets <see cref="Job.StoredBytes"/> of an ended job from the files that it holds. Its row must be locked.</summary>
    public static Task CountStoredBytesAsync(DeblurContext db, Guid jobId) => db.Database.ExecuteSqlAsync($"""
        UPDATE jobs SET stored_bytes =
            (SELECT coalesce(sum(file_length), 0) FROM file_parts WHERE job_id = jobs.id AND start = 0)
            + (SELECT coalesce(sum(length), 0) FROM file_objects WHERE job_id = jobs.id)
            + (SELECT coalesce(sum(length), 0) FROM uploads WHERE job_id = jobs.id)
        WHERE id = {jobId} AND finished_at IS NOT NULL
        """);

    private static Task<int> AddAsync(DeblurContext db, string owner, DateTime time, long jobs, long pixels, double seconds) =>
        db.Database.ExecuteSqlAsync($"""
            INSERT INTO usage_days (owner, day, jobs, pixels, compute_seconds)
            VALUES ({owner}, {DateOnly.FromDateTime(time)}, {jobs}, {pixels}, {seconds})
            ON CONFLICT (owner, day) DO UPDATE SET
                jobs = usage_days.jobs + excluded.jobs,
                pixels = usage_days.pixels + excluded.pixels,
                compute_seconds = usage_days.compute_seconds + excluded.compute_seconds
            """);
}
