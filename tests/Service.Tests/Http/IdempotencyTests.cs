namespace Deblur.Service.Tests.Http;

[Collection(nameof(Services))]
public class IdempotencyTests(Services services)
{
    private static readonly (string, string) Key = ("Idempotency-Key", "try-1");

    [Theory, BothStores]
    public async Task Repeats_that_race_on_two_instances_make_one_job(Store store)
    {
        var service = await services.OnAsync(store);
        var key = service.NewKey();
        ApiClient[] clients = [new(service.Url, key), new(service.OtherUrl, key)];
        var form = Jobs.Quick;

        var answers = await Task.WhenAll(Enumerable.Range(0, 12).Select(i => clients[i % 2].PostAsync(form, Key)));

        var id = Assert.Single(await clients[0].ListAsync());
        Assert.All(answers, answer => Assert.Equal(id, answer.Job.Id));
        Assert.Equal(id, (await clients[0].PostAsync(form, Key, ApiClient.Wait)).Expect(OK).Job.Id);
    }

    [Theory, BothStores]
    public async Task A_key_belongs_to_one_owner_and_one_content(Store store)
    {
        var service = await services.OnAsync(store);
        var client = service.NewOwner();
        var photo = Jobs.Picture(16, 16);
        var first = (await client.PostAsync(Form.Of(photo).With("smoothing", "2"), Key)).Job;

        var reordered = new Form().With("Smoothing", " 2").With("light", "").With("image", photo, "renamed.png");
        Assert.Equal(first.Id, (await client.PostAsync(reordered, Key)).Job.Id);
        Assert.NotEqual(first.Id, (await service.NewOwner().PostAsync(reordered, Key)).Job.Id);
        Form[] others = [Form.Of(photo).With("smoothing", "3"), Form.Of(Jobs.Picture(16, 16, seed: 1)).With("smoothing", "2")];
        foreach (var other in others)
        {
            (await client.PostAsync(other, Key)).IsProblem(UnprocessableEntity, "idempotency_key_reused");
        }

        (await client.PostAsync(reordered, ("Idempotency-Key", new string('k', 256)))).IsProblem(UnprocessableEntity, "invalid_value");
    }

    [Fact]
    public async Task A_key_is_free_again_after_24_hours()
    {
        var service = await services.OnAsync(Store.Postgres);
        var client = service.NewOwner();
        var first = (await client.PostAsync(Jobs.Quick, Key, ApiClient.Wait)).Job;

        await AgeAsync("23 hours 50 minutes");
        Assert.Equal(first.Id, (await client.PostAsync(Jobs.Quick, Key)).Job.Id);
        await AgeAsync("20 minutes");
        Assert.NotEqual(first.Id, (await client.PostAsync(Jobs.Quick, Key)).Job.Id);

        Task AgeAsync(string time) =>
            service.Deployment.SqlAsync($"UPDATE jobs SET created_at = created_at - interval '{time}' WHERE id = '{first.Id}'");
    }
}
