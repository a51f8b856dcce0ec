namespace Deblur.Service.Tests.Faults;

[Collection(nameof(Outages))]
public sealed class ObjectStoreTests(Services services) : IAsyncLifetime
{
    private readonly string _bucket = ObjectStoreServer.NewBucketName();
    private ObjectStoreServer _store = null!;

    private (string, string)[] Settings => [.. _store.Settings(_bucket), .. WorkerlessService.Settings];

    [Theory, BothStores]
    public async Task Pictures_are_kept_in_the_bucket_once_and_go_with_their_last_job(Store store)
    {
        await using var service = await services.DeployAsync(store, Settings);
        var client = await service.StartAsync(store);
        var file = Jobs.Padded(9_000_000);

        var first = (await client.RunAsync(Form.Of(file).With("kernel", Jobs.Kernel))).Succeeded();
        var rerun = (await client.RunAsync(new Form().With("imageFrom", first.Id).With("kernelFrom", first.Id))).Succeeded();

        Assert.Single(await _store.ListAsync(_bucket), stored => stored.Size == file.Length);
        Assert.Equal(await client.ResultAsync(first), await client.ResultAsync(rerun));
        await _store.Client.PutObjectAsync(new() { BucketName = _bucket, Key = "not-ours", ContentBody = "text" });
        var objects = (await _store.ListAsync(_bucket)).Count;
        await client.DeleteAsync(first);
        await Eventually.TrueAsync(async () => (await _store.ListAsync(_bucket)).Count < objects);
        Assert.Equal(file, (await client.GetAsync($"{rerun.Path}/original")).Bytes);
        var middle = await client.GetAsync($"{rerun.Path}/original", ("Range", "bytes=4000000-8499999"));
        Assert.Equal(file[4_000_000..8_500_000], middle.Expect(PartialContent).Bytes);

        if (store == Store.Postgres)
        {
            Assert.Equal(0L, await service.SqlAsync("SELECT count(*) FROM file_parts"));
            await service.SqlAsync("UPDATE jobs SET expires_at = finished_at");
        }
        else
        {
            await client.DeleteAsync(rerun);
        }

        await Eventually.TrueAsync(async () => await _store.ListAsync(_bucket) is [{ Key: "not-ours" }]);
        Assert.DoesNotContain("\"LogLevel\":\"Error\"", service.Log);
    }

    [Fact]
    public async Task An_upload_is_held_while_its_api_lives_and_is_swept_if_that_dies_before_the_commit()
    {
        await using var service = await Deployment.OnPostgresAsync(services.Postgres, Settings);
        var api = (await Task.WhenAll(service.StartApiAsync(), service.StartWorkerAsync()))[0];
        await using (var connection = await service.ConnectAsync())
        {
            await using var holdTheCommit = new Npgsql.NpgsqlCommand("BEGIN; LOCK TABLE jobs IN SHARE MODE", connection);
            await holdTheCommit.ExecuteNonQueryAsync();
            var posting = new ApiClient(api.Url).PostAsync(Jobs.Quick);
            await Eventually.TrueAsync(async () => (await _store.ListAsync(_bucket)).Count == 2);
            var held = await HeldUntilAsync();
            await Eventually.TrueAsync(async () => await HeldUntilAsync() > held + WorkerlessService.Lease / 2);

            await api.KillAsync();
            await Assert.ThrowsAsync<HttpRequestException>(() => posting);
        }

        await Eventually.TrueAsync(async () => await service.SqlAsync("SELECT count(*) FROM file_objects") is 0L);
        Assert.Empty(await _store.ListAsync(_bucket));

        async Task<DateTime> HeldUntilAsync() => (DateTime)(await service.SqlAsync("SELECT min(held_until) FROM file_objects"))!;
    }

    [Fact]
    public async Task A_store_that_is_away_gives_503_and_costs_no_job_even_to_a_worker_that_is_stopped_meanwhile()
    {
        await using var service = await Deployment.OnPostgresAsync(services.Postgres, Settings);
        var processes = await Task.WhenAll(service.StartApiAsync(), service.StartWorkerAsync());
        var client = new ApiClient(processes[0].Url);
        var (done, doomed) = (await client.RunAsync(Jobs.Quick), await client.RunAsync(Jobs.Quick));
        var (running, queued) = (await client.SubmitAsync(Jobs.Lengthy), await client.SubmitAsync(Jobs.Quick));
        await client.UntilAsync(running, job => (double)job.Json["progress"]! > 0);

        await _store.KillAsync();
        var latecomer = service.StartWorkerAsync();
        foreach (var answer in await Task.WhenAll(client.PostAsync(Jobs.Quick), client.GetAsync($"{done.Path}/result")))
        {
            Assert.Contains("Retry-After", answer.IsProblem(ServiceUnavailable, "storage_unavailable").Headers.Keys);
        }

        (await client.GetAsync("/health/ready")).Expect(ServiceUnavailable);
        (await client.DeleteAsync(doomed)).Expect(NoContent);
        Assert.Equal(3, (await client.ListAsync()).Length);
        await processes[1].LoggedAsync("The object store is away");
        await (await latecomer).LoggedAsync($"Job {queued.Id} started");
        await processes[1].SignalAsync("TERM");
        Assert.Equal(0, await processes[1].ExitCodeAsync());
        await _store.StartAsync();

        foreach (var job in new[] { queued, running, done })
        {
            Assert.Equal(1, (await client.EndOfAsync(job)).Succeeded().Attempts);
            Assert.NotEmpty(await client.ResultAsync(job));
            await client.DeleteAsync(job);
        }

        await Eventually.TrueAsync(async () => await _store.ListAsync(_bucket) is []);
    }

    [Fact]
    public async Task A_worker_stops_trying_to_store_the_result_of_a_job_that_is_deleted_while_the_store_is_away()
    {
        await using var service = Deployment.Embedded(Settings);
        var api = await service.StartApiAsync();
        var client = new ApiClient(api.Url);
        var job = await client.UntilAsync(await client.SubmitAsync(Jobs.Lengthy), state => (bool)state.Json["hasPreview"]!);
        await _store.KillAsync();
        await api.LoggedAsync("The object store is away");

        (await client.DeleteAsync(job)).Expect(NoContent);

        await api.LoggedAsync($"Job {job.Id} was dropped");
    }

    [Fact]
    public async Task Stored_pictures_stay_readable_before_during_and_after_a_move_that_is_killed_and_run_again()
    {
        await using var service = await Deployment.OnPostgresAsync(services.Postgres);
        var (before, api) = (service.Launch("Api"), service.Launch("Api", Settings));
        var (old, client) = (new ApiClient((await before.ListeningAsync()).Url), new ApiClient((await api.ListeningAsync()).Url));
        var file = Jobs.Padded(2_500_000);
        List<JobState> jobs = [await old.SubmitAsync(Form.Of(file)), await old.SubmitAsync(Form.Of(file))];
        jobs.Add(await old.SubmitAsync(new Form().With("imageFrom", jobs[0].Id)));
        await AllAreReadableAsync();

        await using (var connection = await service.ConnectAsync())
        {
            await using var holdTheSecond = new Npgsql.NpgsqlCommand(
                $"BEGIN; SELECT 1 FROM file_parts WHERE job_id = '{jobs[1].Id}' FOR UPDATE", connection);
            await holdTheSecond.ExecuteNonQueryAsync();
            var cutShort = Move();
            await Eventually.TrueAsync(async () => (await _store.ListAsync(_bucket)).Count == 2);
            await cutShort.KillAsync();
        }

        await AllAreReadableAsync();
        var move = Move();
        Assert.Equal(0, await move.ExitCodeAsync());

        Assert.Contains("Moved 1 files.", move.Log);
        Assert.Equal(0L, await service.SqlAsync("SELECT count(*) FROM file_parts"));
        await AllAreReadableAsync();
        (await old.GetAsync($"{jobs[0].Path}/original")).IsProblem(ServiceUnavailable, "storage_unavailable");
        var switchedOff = service.Launch("Worker");
        Assert.Equal(1, await switchedOff.ExitCodeAsync());
        Assert.Contains("Set Storage__S3__Bucket", switchedOff.Log);
        await Eventually.TrueAsync(async () => (await _store.ListAsync(_bucket)).Count == 2);

        ServiceProcess Move() => service.Launch(["dotnet", Repository.Program("Api"), "move-pictures"], Settings);

        async Task AllAreReadableAsync() => Assert.All(
            await Task.WhenAll(jobs.Select(job => client.GetAsync($"{job.Path}/original"))), answer => Assert.Equal(file, answer.Bytes));
    }

    [Fact]
    public async Task A_wrong_secret_stops_the_start()
    {
        await using var service = Deployment.Embedded(Settings);

        var api = service.Launch("Api", ("Storage__S3__SecretKey", "a-wrong-secret"));

        Assert.Equal(1, await api.ExitCodeAsync());
        Assert.Matches("Deblur cannot start.*Storage__S3", api.Log);
        Assert.DoesNotContain("a-wrong-secret", api.Log);
    }

    public async Task InitializeAsync() => _store = await services.ObjectStoreAsync();

    public Task DisposeAsync() => _store.StartAsync();
}
