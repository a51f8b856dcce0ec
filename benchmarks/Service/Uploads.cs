namespace Deblur.ServiceBenchmarks;

/// <summary>What it costs to send a file in pieces that can be resumed, against sending it in one request.</summary>
internal static class Uploads
{
    private const int FileBytes = 50_000_000;
    private const int PieceBytes = 1_000_000;
    private const double MustRatio = 2;

    public static async Task RunAsync(Bench bench)
    {
        await using (var service = await bench.DeployAsync())
        {
            await CompareAsync(bench, "PostgreSQL", service);
        }

        await using (var store = await ObjectStoreServer.CreateAsync())
        {
            await using var service = await bench.DeployAsync(store.Settings(ObjectStoreServer.NewBucketName()));
            await CompareAsync(bench, "with a bucket", service);
        }

        await using var embedded = Deployment.Embedded(Bench.NoRateLimit);
        await CompareAsync(bench, "embedded default", embedded);
    }

    private static async Task CompareAsync(Bench bench, string name, Deployment service)
    {
        var client = new ApiClient((await service.StartApiAsync()).Url);
        var file = Jobs.Padded(FileBytes);
        await TurnAsync();

        // The two take turns, so that a change in the machine's speed falls on both.
        var turns = await Bench.RepeatAsync(bench.Count(7), 1, _ => TurnAsync());

        var whole = Bench.Percentile(turns.Select(turn => turn.Whole), 50);
        var pieces = Bench.Percentile(turns.Select(turn => turn.Pieces), 50);
        bench.Check(
            $"{name}: 50 MB until its job is accepted, in one request and in 50 pieces",
            $"{whole:F0}, {pieces:F0} ms, {pieces / whole:F2} times",
            $"at most {MustRatio}",
            pieces <= MustRatio * whole);

        async Task<(double Whole, double Pieces)> TurnAsync() => (
            await TimeAsync(() => client.SubmitAsync(Form.Of(file).With("kernel", Jobs.Kernel))),
            await TimeAsync(async () => await client.SubmitAsync(Tus.JobOn(await client.UploadAsync(file, PieceBytes)))));

        async Task<double> TimeAsync(Func<Task<JobState>> submit)
        {
            JobState? job = null;
            var milliseconds = await Bench.MillisecondsAsync(async () => job = await submit());
            await client.DeleteAsync(job!);
            return milliseconds;
        }
    }
}
