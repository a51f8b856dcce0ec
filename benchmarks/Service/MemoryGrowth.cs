namespace Deblur.ServiceBenchmarks;

/// <summary>Whether the processes grow as they work.</summary>
internal static class MemoryGrowth
{
    private const int Clients = 4;
    private const double MustRatio = 1.2;

    public static async Task RunAsync(Bench bench)
    {
        await using (var service = await bench.DeployAsync())
        {
            var processes = await Task.WhenAll(service.StartApiAsync(), service.StartWorkerAsync());
            await MeasureAsync(bench, ("API", processes[0]), ("worker", processes[1]));
        }

        await using var embedded = Deployment.Embedded(Bench.NoRateLimit);
        await MeasureAsync(bench, ("embedded default", await embedded.StartApiAsync()));
    }

    private static async Task MeasureAsync(Bench bench, params (string Name, ServiceProcess Process)[] processes)
    {
        // Several sizes and formats, and one job in five estimates its kernel.
        Form[] forms =
        [
            Jobs.Sized(256),
            Form.Of(Jobs.Picture(200, 150)).With("kernel", Jobs.Kernel),
            Form.Of(Jobs.Picture(131, 97, ".tif")).With("kernel", Jobs.Kernel),
            Form.Of(Jobs.Picture(160, 240, ".webp")).With("kernel", Jobs.Kernel),
            Form.Of(Jobs.Picture(96, 96, ".jpg")),
        ];
        var client = new ApiClient(processes[0].Process.Url);
        var (few, many) = (bench.Count(100), bench.Count(1000));

        var early = await ResidentAfterAsync(few);
        var late = await ResidentAfterAsync(many - few);

        foreach (var ((name, _), before, after) in processes.Zip(early, late))
        {
            bench.Check(
                $"{name}: resident after {few} and {many} jobs", $"{before:F0}, {after:F0} MB, {after / before:F2} times",
                "within 20%", after <= MustRatio * before);
        }

        async Task<double[]> ResidentAfterAsync(int count)
        {
            await Bench.RepeatAsync(
                count, Clients, async i => await client.ResultAsync(await Bench.SucceedAsync(client, forms[i % forms.Length])));
            return [.. processes.Select(entry => entry.Process.ResidentBytes / 1e6)];
        }
    }
}
