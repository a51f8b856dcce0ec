using Deblur.Imaging;
using Deblur.Infrastructure.Jobs;

namespace Deblur.Service.Tests.Queue;

[Collection(nameof(Services))]
public class LeaseTests(Services services)
{
    private static readonly Lazy<JobReport> Report = new(() =>
        Pipeline.Run(new JobInput(Jobs.Picture(64, 48), new JobSettings()) { Kernel = KernelFile.Read(Jobs.Kernel) }).Report);

    [Theory, BothStores]
    public async Task Only_the_latest_start_can_finish_a_job(Store store)
    {
        await using var table = await JobTable.CreateAsync(services, store);
        await table.AddAsync("ann");
        var lost = await table.ClaimNextAsync();
        await table.Transitions.RequeueAsync(lost, lost.Attempts);
        var latest = await table.ClaimNextAsync();

        Assert.False(await table.Endings.FinishAsync(lost, Success(result: 1)));
        Assert.Empty(await ResultsAsync(table));
        Assert.Equal([JobStatus.Running], await table.ReadAsync(db => db.Jobs.Select(job => job.Status)));

        Assert.True(await table.Endings.FinishAsync(latest, Success(result: 2)));
        Assert.False(await table.Endings.FinishAsync(latest, Success(result: 3)));
        Assert.Equal([2], Assert.Single(await ResultsAsync(table)));
    }

    [Theory, BothStores]
    public async Task A_cancelled_job_cannot_be_finished(Store store)
    {
        await using var table = await JobTable.CreateAsync(services, store);
        await table.AddAsync("ann");
        var held = await table.ClaimNextAsync();
        await table.Endings.CancelAsync(held);

        Assert.False(await table.Endings.FinishAsync(held, Success(result: 1)));

        Assert.Empty(await ResultsAsync(table));
        Assert.Equal([JobStatus.Cancelled], await table.ReadAsync(db => db.Jobs.Select(job => job.Status)));
    }

    private static Ending Success(byte result) => Ending.Success(Report.Value, [new JobFile(FileRole.Result, "image/png", [result])]);

    private static Task<List<byte[]>> ResultsAsync(JobTable table) =>
        table.ReadAsync(db => db.FileParts.Where(part => part.Role == FileRole.Result).Select(part => part.Bytes));
}
