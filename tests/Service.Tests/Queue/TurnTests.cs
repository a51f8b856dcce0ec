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
    public async Task A_newcomer_waits_for_one_job_of_an_owner_whose_uploads_raced(Store store)
    {
        await using var table = await JobTable.CreateAsync(services, store);
        await Task.WhenAll(Enumerable.Range(0, 20).Select(_ => table.AddAsync("bulk")));

        await table.AddAsync("newcomer");

        Assert.Distinct(await table.ReadAsync(db => db.Jobs.Select(job => job.Turn)));
        Assert.Equal(("bulk", "newcomer"), ((await table.ClaimNextAsync()).Owner, (await table.ClaimNextAsync()).Owner));
    }
}
