using Npgsql;

namespace Deblur.Service.Tests.Faults;

[Collection(nameof(Outages))]
public class RecoveryTests(Services services)
{
    // With the default lease, because the time is promised for that.
    [Fact]
    public async Task A_killed_workers_job_is_finished_by_another_within_45_seconds_ahead_of_newer_jobs()
    {
        await using var service = await Deployment.OnPostgresAsync(services.Postgres, ("Worker__Threads", "1"));
        var client = new ApiClient((await service.StartApiAsync()).Url);
        await client.SubmitAsync(Jobs.Quick);
        var job = await client.SubmitAsync(Jobs.Lengthy);
        var doomed = service.Launch("Worker");
        await client.RunningAsync(job);

        await doomed.KillAsync();
        var killedAt = DateTimeOffset.UtcNow;
        var newer = await client.SubmitAsync(Jobs.Quick);
        await client.UntilAsync(job, state => state.Status == "queued");
        service.Launch("Worker");

        job = (await client.EndOfAsync(job)).Succeeded();
        Assert.Equal(2, job.Attempts);
        Assert.InRange((job.Time("finishedAt") - killedAt).TotalSeconds, 0, 45);
        Assert.True((await client.EndOfAsync(newer)).Time("startedAt") >= job.Time("finishedAt"));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task When_PostgreSQL_goes_away_the_api_says_so_and_then_everything_recovers_unaided(int hosts)
    {
        await using var postgres = await PostgresServer.CreateAsync();
        await using var service = await Deployment.OnPostgresAsync(postgres, WorkerlessService.Settings);
        var list = hosts == 1 ? "127.0.0.1" : $"127.0.0.1,localhost:{postgres.Port}";
        var database = ("ConnectionStrings__Postgres", service.ConnectionString.Replace("Host=127.0.0.1", $"Host={list}"));
        var processes = await Task.WhenAll(service.StartApiAsync(database), service.StartWorkerAsync(database));
        var client = new ApiClient(processes[0].Url);
        var job = await client.StartAsync(Jobs.Lengthy);
        var stream = await client.OpenAsync(HttpMethod.Get, $"{job.Path}/events");

        await postgres.StopAsync();
        var longerThanTheLease = Task.Delay(WorkerlessService.Lease * 1.5);
        var latecomer = await service.StartApiAsync(database);
        var everyProcess = processes.Append(latecomer).Select(process => new ApiClient(process.Url)).ToList();
        var answers = await Task.WhenAll(client.GetAsync(job.Path), client.PostAsync(Jobs.Quick), everyProcess[2].GetAsync(job.Path));
        foreach (var answer in answers)
        {
            Assert.Contains("Retry-After", answer.IsProblem(ServiceUnavailable, "database_unavailable").Headers.Keys);
        }

        foreach (var process in everyProcess)
        {
            (await process.GetAsync("/health/ready")).Expect(ServiceUnavailable);
            (await process.GetAsync("/health/live")).Expect(OK);
        }

        await longerThanTheLease;
        await postgres.StartAsync();

        foreach (var process in everyProcess)
        {
            await Eventually.TrueAsync(async () => (await process.GetAsync("/health/ready")).Status == OK);
        }

        Assert.Equal(1, (await client.EndOfAsync(job)).Succeeded().Attempts);
        Assert.Contains("\"status\":\"succeeded\"", await stream.Content.ReadAsStringAsync());
        (await everyProcess[2].RunAsync(Jobs.Quick)).Succeeded();
    }

    [Fact]
    public async Task An_ordinary_restart_of_PostgreSQL_costs_no_start_even_to_a_worker_that_is_stopped_meanwhile()
    {
        await using var postgres = await PostgresServer.CreateAsync();
        await using var service = await Deployment.OnPostgresAsync(postgres, ("Worker__Threads", "1"));
        var processes = await Task.WhenAll(service.StartApiAsync(), service.StartWorkerAsync(), service.StartWorkerAsync());
        var client = new ApiClient(processes[0].Url);
        var job = await client.StartAsync(Jobs.Endless);
        await Eventually.TrueAsync(() => processes.Any(HasStartedIt));
        var stopped = processes.First(HasStartedIt);

        await postgres.ShutDownAsync();
        (await client.GetAsync(job.Path)).IsProblem(ServiceUnavailable, "database_unavailable");
        await stopped.SignalAsync("TERM");
        await stopped.LoggedAsync("Application is shutting down");
        await postgres.StartAsync();

        Assert.Equal(0, await stopped.ExitCodeAsync());
        await Eventually.TrueAsync(() => processes.Count(HasStartedIt) == 2);
        await Eventually.TrueAsync(async () => (await client.GetAsync("/health/ready")).Status == OK);
        Assert.Equal(1, (await client.CancelAsync(job)).Job.Attempts);
        (await client.RunAsync(Jobs.Quick)).Succeeded();

        bool HasStartedIt(ServiceProcess process) => process.Log.Contains($"Job {job.Id} started");
    }

    [Fact]
    public async Task A_job_runs_though_its_api_died_between_storing_and_enqueueing()
    {
        await using var service = await Deployment.OnPostgresAsync(services.Postgres, WorkerlessService.Settings);
        var api = await service.StartApiAsync();
        JobState job;
        await using (var connection = await service.ConnectAsync())
        {
            await using var holdTheQueue = new NpgsqlCommand("BEGIN; LOCK TABLE hangfire.jobqueue", connection);
            await holdTheQueue.ExecuteNonQueryAsync();
            job = await new ApiClient(api.Url).SubmitAsync(Jobs.Quick);
            await api.KillAsync();
        }

        Assert.Equal(0L, await service.SqlAsync("SELECT count(*) FROM hangfire.jobqueue"));
        await service.StartWorkerAsync();

        await Eventually.TrueAsync(async () => await service.SqlAsync($"SELECT status FROM jobs WHERE id = '{job.Id}'") is "Succeeded");
    }

    [Fact]
    public async Task Two_apis_and_four_workers_start_together_on_a_database_that_is_yet_to_be_made()
    {
        await using var service = await Deployment.OnPostgresAsync(services.Postgres, ("Auth__Keys__alice", "her-key"));
        var database = ("ConnectionStrings__Postgres", services.Postgres.ConnectionString($"new_{Guid.NewGuid():N}"));

        var processes = await Task.WhenAll(
            new[] { "Api", "Api", "Worker", "Worker", "Worker", "Worker" }
                .Select(project => service.Launch(project, database).ListeningAsync()));

        foreach (var process in processes)
        {
            (await new ApiClient(process.Url).GetAsync("/health/ready")).Expect(OK);
        }

        var job = (await new ApiClient(processes[0].Url, "her-key").RunAsync(Jobs.Quick)).Succeeded();
        (await new ApiClient(processes[1].Url).GetAsync(job.Link("result"))).Expect(OK);
        Assert.DoesNotContain("\"LogLevel\":\"Error\"", service.Log);
    }

    // The lease is far longer than the test's patience: a process that has its data to itself need not wait for one.
    [Fact]
    public async Task The_embedded_default_killed_in_mid_job_finishes_it_after_a_restart()
    {
        await using var service = Deployment.Embedded(
            ("Auth__Keys__alice", "her-key"), ("Worker__Threads", "1"), ("Jobs__Lease", "01:00:00"));
        var api = await service.StartApiAsync();
        var client = new ApiClient(api.Url, "her-key");
        var done = await client.RunAsync(Jobs.Quick);
        var result = await client.ResultAsync(done);
        var (running, queued) = (await client.StartAsync(Jobs.Lengthy), await client.SubmitAsync(Jobs.Quick));

        await api.KillAsync();
        api = await service.StartApiAsync();
        client = new ApiClient(api.Url, "her-key");

        Assert.Equal(2, (await client.EndOfAsync(running)).Succeeded().Attempts);
        (await client.EndOfAsync(queued)).Succeeded();
        Assert.Equal(result, (await new ApiClient(api.Url).GetAsync(done.Link("result"))).Bytes);

        var intruder = service.Launch("Api");
        Assert.Equal(1, await intruder.ExitCodeAsync());
        Assert.Contains("no other Deblur", intruder.Log);
    }

    [Fact]
    public async Task A_worker_with_a_password_listens_for_tickets_again_after_losing_its_connections()
    {
        const string Listeners = "SELECT count(*) FROM pg_stat_activity WHERE usename = 'guarded' AND query = 'LISTEN new_job'";
        await using var service = await Deployment.OnPostgresAsync(services.Postgres);

        // These are all the rights that the manual asks for.
        var name = new NpgsqlConnectionStringBuilder(service.ConnectionString).Database;
        await service.SqlAsync($"GRANT CREATE ON DATABASE {name} TO guarded; GRANT CREATE ON SCHEMA public TO guarded");
        var login = service.ConnectionString.Replace("Username=deblur", $"Username=guarded;Password={PostgresServer.Password}");
        var worker = await service.StartWorkerAsync(("ConnectionStrings__Postgres", login));
        await Eventually.TrueAsync(async () => await service.SqlAsync(Listeners) is 1L);

        await service.SqlAsync("SELECT count(pg_terminate_backend(pid, 10000)) FROM pg_stat_activity WHERE usename = 'guarded'");

        await Eventually.TrueAsync(async () => await service.SqlAsync(Listeners) is 1L);
        Assert.DoesNotContain(PostgresServer.Password, worker.Log);
    }
}
