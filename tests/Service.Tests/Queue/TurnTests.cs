using Deblur.Infrastructure.Jobs;

namespace Deblur.Service.Tests.Queue;

[Collection(nameof(Services))]
public class TurnTests(Services services)
{
    [Theory, BothStores]
    public async Task Owners_who_submit_one_job_after_another_do_not_starve_anothers_second_job(Store store)
    {
        await using var table = await JobTable.CreateAsync(services, store);
        foreach (var owner in new[] { "bulk", "bulk", "bulk", "ann", "bob" })
        {
            await table.AddAsync(owner);
        }

        List<string> served = [];
        while (served.Count < 9)
        {
            served.Add((await table.ClaimNextAsync()).Owner);
            if (served[^1] != "bulk")
            {
                await table.AddAsync(served[^1]);
            }
        }

        Assert.Equal("bulk ann bob bulk ann bob bulk ann bob", string.Join(' ', served));
    }

    [Theory, BothStores]
    public async Task Owners_get_equal_time_and_not_an_equal_number_of_jobs(Store store)
    {
        await using var table = await JobTable.CreateAsync(services, store);
        foreach (var owner in "LLLssssssss")
        {
            await table.AddAsync($"{owner}", cost: owner == 'L' ? 400 : 100);
        }

        Assert.Equal("LssssLssssL", await ServeAsync(table, 11));
    }

    [Theory, BothStores]
    public async Task An_owner_who_sends_one_long_job_after_another_pays_for_each(Store store)
    {
        await using var table = await JobTable.CreateAsync(services, store);
        foreach (var owner in "Lssssssss")
        {
            await table.AddAsync($"{owner}", cost: owner == 'L' ? 400 : 100);
        }

        await table.Endings.FinishAsync(await table.ClaimNextAsync(), Ending.Failure(Ending.InternalError, "It is over."));
        await table.AddAsync("L", cost: 400);

        Assert.Equal("ssssLssss", await ServeAsync(table, 9));
    }

    [Theory, BothStores]
    public async Task A_check_does_not_queue_behind_its_owners_restorations(Store store)
    {
        await using var table = await JobTable.CreateAsync(services, store);
        foreach (var lane in new[] { Lane.Ordinary, Lane.Ordinary, Lane.Ordinary, Lane.Check })
        {
            await table.AddAsync("ann", lane: lane);
        }

        Assert.Equal((Lane.Ordinary, Lane.Check), ((await table.ClaimNextAsync()).Lane, (await table.ClaimNextAsync()).Lane));
    }

    [Theory, BothStores]
    public async Task A_newcomer_waits_for_one_job_of_an_owner_whose_uploads_raced(Store store)
    {
        await using var table = await JobTable.CreateAsync(services, store);
        await Task.WhenAll(Enumerable.Range(0, 20).Select(_ => table.AddAsync("bulk")));

        await table.AddAsync("newcomer");

        Assert.Distinct(await table.ReadAsync(db => db.Jobs.Select(job => job.Turn)));
        Assert.Equal(("bulk", "newcomer"), ((await table.ClaimNextAsync()).Owner, (await table.ClaimNextAsync()).Owner));
    }

    /// <returns>The owners of the next jobs, in a row.</returns>
    private static async Task<string> ServeAsync(JobTable table, int count) =>
        count == 0 ? "" : (await table.ClaimNextAsync()).Owner + await ServeAsync(table, count - 1);
}
