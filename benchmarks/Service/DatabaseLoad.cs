namespace Deblur.ServiceBenchmarks;

/// <summary>What a job and a megabyte cost PostgreSQL, from which its limit is worked out.</summary>
internal static class DatabaseLoad
{
    private const int Clients = 4;
    private const int UploadMegabytes = 20;

    public static async Task RunAsync(Bench bench)
    {
        await using var service = await bench.DeployAsync();
        var client = new ApiClient((await Task.WhenAll(service.StartApiAsync(), service.StartWorkerAsync()))[0].Url);
        var small = Jobs.Quick;
        await CostAsync(small, bench.Count(50));

        var job = await CostAsync(small, bench.Count(300));
        Bench.Report("PostgreSQL's processor time and log for a tiny job", $"{job.Milliseconds:F1} ms, {job.LogBytes / 1e3:F0} kB");

        // Bytes that do not compress, as a photograph's do not. They are written once and read once.
        var ballast = new byte[UploadMegabytes * 1_000_000];
        new Random(1).NextBytes(ballast);
        var large = await CostAsync(Form.Of([.. Jobs.Picture(64, 48, ".jpg"), .. ballast]).With("kernel", Jobs.Kernel), bench.Count(20));
        Bench.Report(
            "and for each megabyte stored and read back",
            $"{(large.Milliseconds - job.Milliseconds) / UploadMegabytes:F1} ms, "
            + $"{(large.LogBytes - job.LogBytes) / UploadMegabytes / 1e6:F2} MB");
        Bench.Report(
            "connections of one API and one worker",
            $"{await service.SqlAsync("SELECT numbackends - 1 FROM pg_stat_database WHERE datname = current_database()")}");

        async Task<(double Milliseconds, double LogBytes)> CostAsync(Form form, int count)
        {
            var (time, log) = (bench.Postgres.ProcessorTime, await LogPositionAsync());
            await Bench.RepeatAsync(count, Clients, async _ => await client.ResultAsync(await Bench.SucceedAsync(client, form)));
            return ((bench.Postgres.ProcessorTime - time).TotalMilliseconds / count, (await LogPositionAsync() - log) / count);
        }

        async Task<double> LogPositionAsync() => (double)(await service.SqlAsync("SELECT (pg_current_wal_lsn() - '0/0')::float8"))!;
    }
}
