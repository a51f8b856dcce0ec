using System.Diagnostics;

namespace Deblur.ServiceBenchmarks;

/// <summary>What the parts share: a PostgreSQL server that waits for the disk, and a way to report.</summary>
internal sealed class Bench(PostgresServer postgres, bool quick)
{
    private const int QuickDivisor = 5;

    /// <summary>One client stands in for many.</summary>
    public static (string, string) NoRateLimit => ("Limits__RequestsPerMinute", "10000000");

    public PostgresServer Postgres => postgres;

    public bool Missed { get; private set; }

    public static void Report(string figure, string value) => Console.WriteLine($"  {figure,-78} {value}");

    public static double Percentile(IEnumerable<double> values, int percent)
    {
        var sorted = values.Order().ToList();
        return sorted[(int)Math.Ceiling(sorted.Count * percent / 100.0) - 1];
    }

    public static async Task<double> MillisecondsAsync(Func<Task> work)
    {
        var start = Stopwatch.GetTimestamp();
        await work();
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }

    /// <summary>Calls <paramref name="work"/> with 0 to <paramref name="count"/> - 1, from so many clients at once.</summary>
    public static async Task<T[]> RepeatAsync<T>(int count, int clients, Func<int, Task<T>> work)
    {
        var results = new T[count];
        var limit = new ParallelOptions { MaxDegreeOfParallelism = clients };
        await Parallel.ForAsync(0, count, limit, async (i, _) => results[i] = await work(i));
        return results;
    }

    /// <summary>Runs a job that must succeed, or the figures would be of something else.</summary>
    public static async Task<JobState> SucceedAsync(ApiClient client, Form form) => Succeeded(await client.RunAsync(form));

    public static JobState Succeeded(JobState job) => job.Status == "succeeded" ? job : throw new InvalidOperationException($"{job.Json}");

    public int Count(int full) => quick ? Math.Max(2, full / QuickDivisor) : full;

    public Task<Deployment> DeployAsync(params (string, string)[] settings) =>
        Deployment.OnPostgresAsync(postgres, [NoRateLimit, .. settings]);

    public void Check(string figure, string value, string must, bool met)
    {
        Missed |= !met;
        Report(figure, $"{value,-24} must be {must}: {(met ? "met" : "MISSED")}");
    }
}
