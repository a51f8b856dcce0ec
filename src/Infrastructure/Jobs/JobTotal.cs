using Deblur.Infrastructure.Settings;

namespace Deblur.Infrastructure.Jobs;

/// <summary>A running count of ended jobs. It is in the database, so any API reports for all workers, past and present.</summary>
/// <param name="Method">The jobs' method.</param>
/// <param name="Outcome">Their <see cref="Ending.Label"/>.</param>
/// <param name="Bucket">The index of the first of <see cref="BucketSeconds"/> that they did not exceed.</param>
/// <param name="Count">How many there have been.</param>
/// <param name="Seconds">Their compute time in all; 0 unless they succeeded.</param>
internal sealed record JobTotal(string Method, string Outcome, int Bucket, long Count, double Seconds)
{
    public static IReadOnlyList<double> BucketSeconds { get; } = [0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 150, 300, 600];

    public static Task AddAsync(DbContext db, string method, string outcome, double seconds) => db.Database.ExecuteSqlAsync($"""
        INSERT INTO job_totals (method, outcome, bucket, count, seconds)
        VALUES ({method}, {outcome}, {BucketSeconds.Count(bound => bound < seconds)}, 1, {seconds})
        ON CONFLICT (method, outcome, bucket) DO UPDATE SET count = job_totals.count + 1, seconds = job_totals.seconds + excluded.seconds
        """);
}
