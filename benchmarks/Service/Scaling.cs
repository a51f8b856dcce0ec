namespace Deblur.ServiceBenchmarks;

/// <summary>How much faster two single-threaded workers empty a queue than one.</summary>
internal static class Scaling
{
    private const double MustRatio = 1.7;
    private const double LeastJobSeconds = 1.4;
    private const double AimedJobSeconds = 1.7;

    public static async Task RunAsync(Bench bench)
    {
        await using var service = await bench.DeployAsync(("Worker__Threads", "1"));
        var processes = await Task.WhenAll(service.StartApiAsync(), service.StartWorkerAsync(), service.StartWorkerAsync());
        var client = new ApiClient(processes[0].Url);

        // The compiler's background work would take the second core from the second worker.
        var warmUp = Jobs.Sized(200);
        await Bench.RepeatAsync(bench.Count(100), 4, _ => Bench.SucceedAsync(client, warmUp));
        var form = await LongEnoughAsync(client);
        var count = 2 * bench.Count(8);
        var two = await DrainAsync(client, processes[1..], form, count);
        await processes[2].SignalAsync("TERM");
        await processes[2].ExitCodeAsync();
        var one = await DrainAsync(client, processes[1..2], form, count);

        Bench.Report($"{count} jobs of {one.JobSeconds:F1} s: one worker, two workers", $"{one.Seconds:F1} s, {two.Seconds:F1} s");
        var ratio = one.Seconds / two.Seconds;
        bench.Check("two workers against one", $"{ratio:F2} times", $"{MustRatio}", ratio >= MustRatio);
    }

    private static async Task<Form> LongEnoughAsync(ApiClient client)
    {
        var side = 600.0;
        while (true)
        {
            var form = Jobs.Sized((int)side);
            var seconds = (await Bench.RepeatAsync(4, 2, _ => Bench.SucceedAsync(client, form))).Min(job => job.Seconds);
            if (seconds >= LeastJobSeconds)
            {
                return form;
            }

            side *= Math.Sqrt(AimedJobSeconds / seconds);
        }
    }

    // The workers are held still while the queue fills.
    private static async Task<(double Seconds, double JobSeconds)> DrainAsync(
        ApiClient client, ServiceProcess[] workers, Form form, int count)
    {
        await Task.WhenAll(workers.Select(worker => worker.SignalAsync("STOP")));
        var queued = await Bench.RepeatAsync(count, 1, _ => client.SubmitAsync(form));
        var start = DateTimeOffset.UtcNow;
        await Task.WhenAll(workers.Select(worker => worker.SignalAsync("CONT")));
        await client.EndOfAsync(queued[^1]);
        var ended = await Bench.RepeatAsync(count, 1, async i => Bench.Succeeded(await client.EndOfAsync(queued[i])));
        return ((ended.Max(job => job.Time("finishedAt")) - start).TotalSeconds, Bench.Percentile(ended.Select(job => job.Seconds), 50));
    }
}
