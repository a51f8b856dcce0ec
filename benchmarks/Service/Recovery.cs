namespace Deblur.ServiceBenchmarks;

/// <summary>How soon another worker starts a job whose own was killed, or told to stop. The lease is the default.</summary>
internal static class Recovery
{
    private const int MustSeconds = 12;

    public static async Task RunAsync(Bench bench)
    {
        await using var service = await bench.DeployAsync(("Worker__Threads", "1"));
        var client = new ApiClient((await service.StartApiAsync()).Url);
        var worker = await service.StartWorkerAsync();

        var killed = await Bench.RepeatAsync(bench.Count(5), 1, _ => InterruptAsync("KILL"));
        var stopped = await Bench.RepeatAsync(bench.Count(5), 1, _ => InterruptAsync("TERM"));

        var slowest = killed.Max();
        bench.Check("from a kill to the next start, slowest", $"{slowest:F1} s", $"at most {MustSeconds}", slowest <= MustSeconds);
        Bench.Report("from SIGTERM to the next start, slowest", $"{stopped.Max():F2} s");

        async Task<double> InterruptAsync(string signal)
        {
            var job = await client.UntilAsync(await client.SubmitAsync(Jobs.Endless), state => state.Status == "running");
            var spare = await service.StartWorkerAsync();
            await spare.LoggedAsync("jobs at once");
            var signalledAt = DateTimeOffset.UtcNow;
            await worker.SignalAsync(signal);
            job = await client.UntilAsync(job, state => state.Status == "running" && state.Time("startedAt") > signalledAt);
            await client.DeleteAsync(job);
            worker = spare;
            return (job.Time("startedAt") - signalledAt).TotalSeconds;
        }
    }
}
