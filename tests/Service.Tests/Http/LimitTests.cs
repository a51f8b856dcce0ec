using Npgsql;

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

    [Theory]
    [InlineData(false, 0)]
    [InlineData(true, RunningService.MaxUploadBytes + 100_000)]
    public async Task An_oversized_upload_is_refused_before_it_has_all_been_sent(bool chunked, int sentBytes)
    {
        var service = await services.OnAsync(Store.Embedded);

        using var upload = await UnfinishedUpload.BeginAsync(
            service.Url, service.NewKey(), declaredBytes: 2 * RunningService.MaxUploadBytes, sentBytes, chunked);

        Assert.StartsWith("HTTP/1.1 413", await upload.StatusLineAsync());
    }

    [Fact]
    public async Task An_owners_uploads_in_progress_are_limited()
    {
        var service = await services.OnAsync(Store.Embedded);
        var key = service.NewKey();
        var client = new ApiClient(service.Url, key);

        var uploads = await Task.WhenAll(
            Enumerable.Range(0, RunningService.MaxUploads + 1).Select(_ => UnfinishedUpload.BeginAsync(service.Url, key)));

        Assert.StartsWith("HTTP/1.1 429", await await Task.WhenAny(uploads.Select(upload => upload.StatusLineAsync())));
        Assert.Contains("Retry-After", (await client.PostAsync(Jobs.Quick)).IsProblem(TooManyRequests, "too_many_uploads").Headers.Keys);
        (await service.NewOwner().PostAsync(Jobs.Quick)).Expect(Accepted);
        Array.ForEach(uploads, upload => upload.Dispose());
        await Eventually.TrueAsync(async () => (await client.PostAsync(Jobs.Quick)).Status == Accepted);
    }

    [Fact]
    public async Task A_hundred_uploads_that_are_slow_to_store_are_all_accepted_and_leave_connections_for_reads()
    {
        const long HalfThePool = 5;
        await using var service = await Deployment.OnPostgresAsync(services.Postgres);
        var client = new ApiClient((await service.StartApiAsync()).Url);
        var form = Jobs.Quick;
        Task<Answer[]> posting;
        await using (var connection = await service.ConnectAsync())
        {
            await using var holdTheFiles = new NpgsqlCommand("BEGIN; LOCK TABLE file_parts", connection);
            await holdTheFiles.ExecuteNonQueryAsync();
            posting = Task.WhenAll(Enumerable.Range(0, 100).Select(_ => client.PostAsync(form)));
            await Eventually.TrueAsync(async () => await CountStoresAsync() >= HalfThePool);

            Assert.Empty(await client.ListAsync());
            (await client.GetAsync("/health/ready")).Expect(OK);
            Assert.Equal(HalfThePool, await CountStoresAsync());
        }

        Assert.All(await posting, answer => answer.Expect(Accepted));

        async Task<long> CountStoresAsync() =>
            (long)(await service.SqlAsync("SELECT count(*) FROM pg_locks WHERE relation = 'file_parts'::regclass AND NOT granted"))!;
    }

    [Fact]
    public async Task An_upload_that_falls_silent_is_dropped_and_its_place_is_freed()
    {
        await using var service = Deployment.Embedded(
            ("Auth__Keys__alice", "her-key"), ("Limits__MaxUploads", "1"), ("Limits__UploadIdleTime", "00:00:01"));
        var api = await service.StartApiAsync();

        using var upload = await UnfinishedUpload.BeginAsync(api.Url, "her-key");

        Assert.Null(await upload.StatusLineAsync());
        await Eventually.TrueAsync(async () => (await new ApiClient(api.Url, "her-key").PostAsync(Jobs.Quick)).Status == Accepted);
        Assert.DoesNotContain("\"LogLevel\":\"Error\"", api.Log);
    }

    [Fact]
    public async Task Each_owner_has_a_request_rate_of_their_own()
    {
        await using var service = Deployment.Embedded(
            ("Auth__Keys__alice", "her-key"), ("Auth__Keys__bob", "his-key"), ("Limits__RequestsPerMinute", "1"));
        var api = await service.StartApiAsync();

        foreach (var client in new ApiClient[] { new(api.Url, "her-key"), new(api.Url, "his-key") })
        {
            (await client.GetAsync("/v1/jobs")).Expect(OK);
            (await client.GetAsync("/v1/jobs")).IsProblem(TooManyRequests, "too_many_requests");
        }
    }
}
