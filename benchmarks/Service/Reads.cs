using System.Net;

namespace Deblur.ServiceBenchmarks;

/// <summary>Getting and listing jobs, with many stored and many streams open.</summary>
internal static class Reads
{
    private const int Streams = 200;
    private const int Clients = 4;
    private const int MustMilliseconds = 50;

    public static async Task RunAsync(Bench bench)
    {
        await using var service = await bench.DeployAsync();
        var processes = await Task.WhenAll(service.StartApiAsync(), service.StartWorkerAsync());
        var client = new ApiClient(processes[0].Url);
        var form = Jobs.Quick;
        await Bench.SucceedAsync(client, form);
        await processes[1].KillAsync();
        var stored = bench.Count(100_000);
        var ids = await CopyTheJobAsync(service, stored);

        // With no worker these jobs stay queued, and their streams open.
        var streams = await Bench.RepeatAsync(Streams, Clients, async _ =>
            (await client.OpenAsync(HttpMethod.Get, (await client.SubmitAsync(form)).Link("events"))).EnsureSuccessStatusCode());

        string[] lists = ["", "?status=succeeded", "?status=failed", "?status=queued", "?cursor={0}", "?status=succeeded&cursor={0}"];
        await MeasureAsync("getting a job", i => $"/v1/jobs/{ids[i % ids.Length]}");
        await MeasureAsync("listing 50 jobs", i => "/v1/jobs" + lists[i % lists.Length].Replace("{0}", $"{ids[i % ids.Length]:N}"));
        Array.ForEach(streams, stream => stream.Dispose());

        async Task MeasureAsync(string what, Func<int, string> path)
        {
            await TimeAsync(bench.Count(500));
            var times = await TimeAsync(bench.Count(5000));
            var worst = Bench.Percentile(times, 99);
            bench.Check(
                $"{what}, {stored} stored, {Streams} streams: median, 99th percentile",
                $"{Bench.Percentile(times, 50):F1} ms, {worst:F1} ms",
                $"under {MustMilliseconds}",
                worst < MustMilliseconds);

            Task<double[]> TimeAsync(int count) => Bench.RepeatAsync(
                count, Clients, i => Bench.MillisecondsAsync(async () => (await client.GetAsync(path(i))).Expect(HttpStatusCode.OK)));
        }
    }

    /// <summary>Copies the one real job's row under older ids, all for one owner, and gives a sample of them.</summary>
    private static async Task<Guid[]> CopyTheJobAsync(Deployment service, int copies) => (Guid[])(await service.SqlAsync($"""
        INSERT INTO jobs
        SELECT copy.*
        FROM jobs, generate_series(1, {copies}) AS n,
            jsonb_populate_record(jobs, jsonb_build_object('id', lpad(to_hex(n), 12, '0') || left(md5(n::text), 20))) AS copy;
        ANALYZE jobs;
        SELECT array(SELECT id FROM jobs ORDER BY random() LIMIT 5000)
        """))!;
}
