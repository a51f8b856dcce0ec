namespace Deblur.ServiceBenchmarks;

/// <summary>What the service adds to a job's compute time, and how quickly it answers while every core computes.</summary>
internal static class Latency
{
    private const int MustMilliseconds = 150;

    public static async Task RunAsync(Bench bench)
    {
        await using var service = await bench.DeployAsync();
        var client = new ApiClient((await Task.WhenAll(service.StartApiAsync(), service.StartWorkerAsync()))[0].Url);
        var small = Form.Of(Jobs.Picture(768, 512)).With("kernel", Jobs.Kernel);
        await OverheadAsync(client, small, bench.Count(20));

        var overhead = await OverheadAsync(client, small, bench.Count(40));
        bench.Check(
            "overhead of a waited job, 768 x 512, median", $"{overhead:F0} ms", $"under {MustMilliseconds}", overhead < MustMilliseconds);

        var large = Form.Of(Jobs.Picture(4000, 3000, ".jpg[Q=95]")).With("kernel", Jobs.Kernel);
        Bench.Report("the same for 12 megapixels", $"{await OverheadAsync(client, large, bench.Count(3)):F0} ms");

        var busy = await Bench.RepeatAsync(4 * Environment.ProcessorCount, 1, _ => client.SubmitAsync(Jobs.Endless));
        await client.UntilAsync(busy[0], job => job.Status == "running");
        var times = await Bench.RepeatAsync(bench.Count(1000), 1, _ => Bench.MillisecondsAsync(() => client.RefreshAsync(busy[0])));
        Bench.Report("getting a job while every core computes, 99th percentile", $"{Bench.Percentile(times, 99):F1} ms");
    }

    private static async Task<double> OverheadAsync(ApiClient client, Form form, int count)
    {
        var overheads = await Bench.RepeatAsync(count, 1, async _ =>
        {
            // The worker is idle when the job comes.
            await Task.Delay(100);
            var seconds = 0.0;
            return await Bench.MillisecondsAsync(async () => seconds = (await Bench.SucceedAsync(client, form)).Seconds) - 1000 * seconds;
        });
        return Bench.Percentile(overheads, 50);
    }
}
