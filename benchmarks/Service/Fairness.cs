namespace Deblur.ServiceBenchmarks;

/// <summary>How soon a short job starts while one owner keeps every slot full of long ones.</summary>
internal static class Fairness
{
    private const double MustSeconds = 2;

    public static async Task RunAsync(Bench bench)
    {
        await using var service = await bench.DeployAsync(("Auth__Keys__bulk", "bulk"), ("Auth__Keys__other", "other"));
        var url = (await Task.WhenAll(service.StartApiAsync(), service.StartWorkerAsync()))[0].Url;
        var (bulk, other) = (new ApiClient(url, "bulk"), new ApiClient(url, "other"));
        var small = Form.Of(await File.ReadAllBytesAsync(Path.Combine(AppContext.BaseDirectory, "shaken.jpg")));
        var slots = Environment.ProcessorCount;
        var backlog = await Bench.RepeatAsync(20 * slots, 1, _ => bulk.SubmitAsync(Jobs.Endless));
        await bulk.UntilAsync(backlog[slots - 1], job => job.Status == "running");

        await MeasureAsync("another owner's small job", other, small);
        await MeasureAsync("another owner's check", other, small.With("task", "check"));
        await MeasureAsync("that owner's own check", bulk, small.With("task", "check"));

        var stillQueued = (await bulk.RefreshAsync(backlog[^1])).Status == "queued";
        bench.Check("long jobs were waiting to the end", $"{stillQueued}", "True", stillQueued);

        async Task MeasureAsync(string what, ApiClient client, Form form)
        {
            var jobs = await Bench.RepeatAsync(bench.Count(10), 1, _ => Bench.SucceedAsync(client, form));
            var slowest = jobs.Max(job => job.Time("startedAt") - job.Time("createdAt")).TotalSeconds;
            bench.Check($"{what}: from acceptance to start, slowest", $"{slowest:F2} s", $"under {MustSeconds}", slowest < MustSeconds);
        }
    }
}
