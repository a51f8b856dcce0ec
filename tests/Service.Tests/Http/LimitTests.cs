namespace Deblur.Service.Tests.Http;

[Collection(nameof(Services))]
public class LimitTests(Services services)
{
    [Theory, BothStores]
    public async Task An_owners_queue_holds_its_limit_exactly_even_in_a_race(Store store)
    {
        var service = await services.OnAsync(store);
        var client = service.NewOwner();
        var form = Jobs.Quick;
        await using var busy = await service.OccupyAsync();
        var first = (await client.PostAsync(form, ("Idempotency-Key", "first"))).Job;

        var answers = await Task.WhenAll(Enumerable.Range(0, 16).Select(_ => client.PostAsync(form)));

        Assert.Equal(RunningService.MaxQueuedJobs, (await client.ListAsync()).Length);
        Assert.All(
            answers.Where(answer => answer.Status != Accepted),
            answer => Assert.Contains("Retry-After", answer.IsProblem(TooManyRequests, "too_many_jobs").Headers.Keys));
        Assert.Equal(first.Id, (await client.PostAsync(form, ("Idempotency-Key", "first"))).Job.Id);
        (await service.NewOwner().PostAsync(form)).Expect(Accepted);
    }

    // There are four times as many streams as the API has connections to PostgreSQL.
    [Theory, BothStores]
    public async Task Streams_are_limited_and_hold_no_database_connection(Store store)
    {
        var service = await services.OnAsync(store);
        var client = service.NewOwner();
        await using var busy = await service.OccupyAsync();
        var job = await client.SubmitAsync(Jobs.Quick);

        var streams = await Task.WhenAll(Enumerable.Range(0, RunningService.MaxStreams).Select(_ => OpenAsync()));

        Assert.All(streams, stream => Assert.Equal(OK, stream.StatusCode));
        (await service.Stranger.GetAsync(job.Link("events"))).IsProblem(TooManyRequests, "too_many_streams");
        (await client.GetAsync(job.Path, ApiClient.Wait)).IsProblem(TooManyRequests, "too_many_streams");
        (await client.PostAsync(Jobs.Quick, ApiClient.Wait)).Expect(Accepted);

        streams[0].Dispose();
        await Eventually.TrueAsync(async () => (streams[0] = await OpenAsync()).IsSuccessStatusCode);
        await client.CancelAsync(job);
        foreach (var stream in streams)
        {
            Assert.Contains("\"status\":\"cancelled\"", await stream.Content.ReadAsStringAsync());
        }

        Task<HttpResponseMessage> OpenAsync() => client.OpenAsync(HttpMethod.Get, $"{job.Path}/events");
    }

    [Theory, BothStores]
    public async Task An_upload_of_unknown_length_is_counted_as_it_arrives(Store store)
    {
        var client = (await services.OnAsync(store)).NewOwner();
        var photo = Jobs.Picture(8, 8, ".jpg");
        var chunked = ("Transfer-Encoding", "chunked");

        var atLimit = await client.PostAsync(Padded(RunningService.MaxUploadBytes), chunked);
        var over = await client.PostAsync(Padded(RunningService.MaxUploadBytes + 1), chunked);

        atLimit.Expect(Accepted);
        over.IsProblem(RequestEntityTooLarge, "upload_too_large");

        Form Padded(int length) => Form.Of([.. photo, .. new byte[length - photo.Length]]);
    }
}
