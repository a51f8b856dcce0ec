using NetVips;

namespace Deblur.ServiceBenchmarks;

/// <summary>How much faster two single-threaded workers empty a queue than one.</summary>
internal static class Scaling
{
    private const double MustRatio = 1.7;
    private const double LeastJobSeconds = 1.1;
    private const double AimedJobSeconds = 1.25;

    // One worker and two take turns, so that a change in the machine's speed falls on both.
    private const int Turns = 3;

    public static async Task RunAsync(Bench bench)
    {
        await using var service = await bench.DeployAsync(("Worker__Threads", "1"));
        var processes = await Task.WhenAll(service.StartApiAsync(), service.StartWorkerAsync(), service.StartWorkerAsync());
        var (client, workers) = (new ApiClient(processes[0].Url), processes[1..]);

        // The compiler's background work would take the second core from the second worker.
        var warmUp = Jobs.Sized(200);
        await Bench.RepeatAsync(bench.Count(100), 4, _ => Bench.SucceedAsync(client, warmUp));
        await CompareAsync("auto", await LongEnoughAsync(client, Shaken));
        await CompareAsync("a known kernel", await LongEnoughAsync(client, side => Jobs.Sized(side)));

        async Task CompareAsync(string kind, Form form)
        {
            var count = 2 * bench.Count(10);
            var turns = await Bench.RepeatAsync(Turns, 1, async _ => (
                One: await DrainAsync(client, workers, working: 1, form, count),
                Two: await DrainAsync(client, workers, working: 2, form, count)));
            var ratio = turns.Sum(turn => turn.One.Seconds) / turns.Sum(turn => turn.Two.Seconds);
            Bench.Report(
                $"{kind}: {count} jobs of {turns.Average(turn => turn.One.JobSeconds):F1} s, seconds with one worker / with two",
                string.Join(", ", turns.Select(turn => $"{turn.One.Seconds:F1} / {turn.Two.Seconds:F1}")));
            bench.Check($"{kind}: two workers against one", $"{ratio:F2} times", $"{MustRatio}", ratio >= MustRatio);
        }
    }

    private static Form Shaken(int side)
    {
        using var sample = Image.NewFromFile(Path.Combine(AppContext.BaseDirectory, "shaken.jpg"));
        using var sized = sample.Embed(0, 0, side, side, Enums.Extend.Repeat);
        return Form.Of(sized.JpegsaveBuffer(q: 95), "photo.jpg");
    }

    private static async Task<Form> LongEnoughAsync(ApiClient client, Func<int, Form> formOfSide)
    {
        var side = 600.0;
        while (true)
        {
            var form = formOfSide((int)side);
            var seconds = (await Bench.RepeatAsync(4, 2, _ => Bench.SucceedAsync(client, form))).Min(job => job.Seconds);
            if (seconds >= LeastJobSeconds)
            {
                return form;
            }

            side *= Math.Sqrt(AimedJobSeconds / seconds);
        }
    }

    // All the workers are held still while the queue fills, and the spare one until it is empty.
    private static async Task<(double Seconds, double JobSeconds)> DrainAsync(
        ApiClient client, ServiceProcess[] workers, int working, Form form, int count)
    {
        await SignalAsync(workers, "STOP");
        var queued = await Bench.RepeatAsync(count, 1, _ => client.SubmitAsync(form));
        var start = DateTimeOffset.UtcNow;
        await SignalAsync(workers[..working], "CONT");
        await client.EndOfAsync(queued[^1]);
        var ended = await Bench.RepeatAsync(count, 1, async i => Bench.Succeeded(await client.EndOfAsync(queued[i])));
        await SignalAsync(workers[working..], "CONT");
        return ((ended.Max(job => job.Time("finishedAt")) - start).TotalSeconds, Bench.Percentile(ended.Select(job => job.Seconds), 50));
    }

    private static Task SignalAsync(ServiceProcess[] workers, string name) =>
        Task.WhenAll(workers.Select(worker => worker.SignalAsync(name)));
}
