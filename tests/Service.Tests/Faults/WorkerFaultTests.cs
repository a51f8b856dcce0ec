using static Npgsql.PostgresErrorCodes;

namespace Deblur.Service.Tests.Faults;

[Collection(nameof(Services))]
public sealed class WorkerFaultTests(WorkerlessService service) : IClassFixture<WorkerlessService>, IAsyncLifetime
{
    private readonly List<ServiceProcess> _workers = [];

    private ApiClient Client => service.Client;

    [Fact]
    public async Task A_worker_that_is_told_to_stop_hands_its_job_back_and_the_start_is_not_counted()
    {
        var worker = await StartWorkerAsync();
        var job = await Client.StartAsync(Jobs.Endless);

        await worker.SignalAsync("TERM");

        // A job taken back by its lease would have kept its attempt.
        Assert.Equal(0, (await Client.UntilAsync(job, state => state.Status == "queued")).Attempts);
        Assert.Equal(0, await worker.ExitCodeAsync());
        Assert.DoesNotContain("\"LogLevel\":\"Error\"", worker.Log);
    }

    [Fact]
    public async Task A_worker_that_is_told_to_stop_still_stores_a_result_that_the_database_had_refused()
    {
        var worker = await StartWorkerAsync();
        JobState job;
        await using (var refused = await RefusedWrites.BeginAsync(service.Deployment, "NEW.status = 'Succeeded'", ProtocolViolation))
        {
            job = await Client.SubmitAsync(Jobs.Quick);
            await refused.NextAsync();
            await worker.SignalAsync("TERM");
            await worker.LoggedAsync("Application is shutting down");
            await refused.NextAsync();
        }

        Assert.Equal(0, await worker.ExitCodeAsync());
        Assert.Equal(1, (await Client.RefreshAsync(job)).Succeeded().Attempts);
    }

    [Fact]
    public async Task A_heartbeat_that_meets_an_unknown_error_is_logged_and_goes_on()
    {
        var worker = await StartWorkerAsync();
        var job = await Client.StartAsync(Jobs.Endless);
        await using (await RefusedWrites.BeginAsync(service.Deployment, "NEW.status = 'Running'", RaiseException))
        {
            await worker.LoggedAsync($"The heartbeat of job {job.Id} failed");
        }

        Assert.Equal(1, (await Client.CancelAsync(job)).Job.Attempts);

        // Only a heartbeat tells the worker of the cancel.
        await worker.LoggedAsync($"Job {job.Id} was dropped");
    }

    [Theory]
    [InlineData(ProtocolViolation)]
    [InlineData(QueryCanceled)]
    public async Task A_poolers_error_or_a_cancelled_statement_is_an_outage(string sqlState)
    {
        await using var refused = await RefusedWrites.BeginAsync(service.Deployment, "true", sqlState);

        (await Client.PostAsync(Jobs.Quick)).IsProblem(ServiceUnavailable, "database_unavailable");
    }

    [Fact]
    public async Task A_worker_that_freezes_past_its_lease_and_wakes_changes_nothing()
    {
        var frozen = await StartWorkerAsync();
        var job = await Client.StartAsync(Jobs.Lengthy);
        await frozen.SignalAsync("STOP");
        await StartWorkerAsync();
        var ended = (await Client.EndOfAsync(job)).Succeeded();
        var result = await Client.ResultAsync(job);

        await frozen.SignalAsync("CONT");
        await frozen.LoggedAsync($"Job {job.Id} was dropped");

        Assert.Equal(2, ended.Attempts);
        Assert.Equal(ended.Json.ToJsonString(), (await Client.RefreshAsync(job)).Json.ToJsonString());
        Assert.Equal(result, await Client.ResultAsync(job));
    }

    [Fact]
    public async Task A_job_that_kills_its_worker_fails_after_three_starts_and_takes_no_other_with_it()
    {
        var (killer, neighbour) = (await Client.SubmitAsync(Jobs.Endless), await Client.SubmitAsync(Jobs.Endless));
        for (var attempt = 1; attempt <= 3; attempt++)
        {
            var worker = await StartWorkerAsync(("Worker__Concurrency", "2"));
            await Client.RunningAsync(killer, attempt);
            if (attempt < 3)
            {
                await Client.RunningAsync(neighbour, attempt);
            }
            else
            {
                await Client.UntilAsync(killer, state => (double)state.Json["progress"]! > 0);
            }

            await worker.KillAsync();
            await Task.WhenAll(new[] { killer, neighbour }.Select(job => Client.UntilAsync(job, state => state.Status != "running")));
        }

        killer = await Client.RefreshAsync(killer);
        neighbour = await Client.RefreshAsync(neighbour);
        Assert.Equal(("failed", "worker_lost", 3), (killer.Status, killer.ErrorCode, killer.Attempts));
        Assert.Equal(("queued", 2), (neighbour.Status, neighbour.Attempts));
        await Client.CancelAsync(neighbour);
        await StartWorkerAsync();
        (await Client.RunAsync(Jobs.Quick)).Succeeded();
    }

    [Fact]
    public async Task A_job_past_the_time_limit_fails_and_is_not_tried_again()
    {
        await StartWorkerAsync(("Jobs__TimeLimit", "00:00:00.5"));

        var job = await Client.RunAsync(Jobs.Endless);

        Assert.Equal(("failed", "time_limit_exceeded", 1), (job.Status, job.ErrorCode, job.Attempts));
    }

    [Fact]
    public async Task Cancel_and_delete_stop_the_computation_within_two_seconds()
    {
        var worker = await StartWorkerAsync();
        foreach (var stop in new[] { Client.CancelAsync, Client.DeleteAsync })
        {
            var job = await Client.UntilAsync(await Client.SubmitAsync(Jobs.Endless), state => (double)state.Json["progress"]! > 0);

            // In the worker's processor time, which a busy machine does not stretch. The line is written once its thread has ended.
            var before = worker.ProcessorTime;
            (await stop(job)).Expect(OK, NoContent);
            await worker.LoggedAsync($"Job {job.Id} was dropped");

            Assert.InRange((worker.ProcessorTime - before).TotalSeconds, 0, 2);
        }
    }

    [Fact]
    public async Task A_worker_takes_on_no_more_than_its_memory_holds()
    {
        JobState[] jobs =
            [await Client.SubmitAsync(Jobs.Sized(600)), await Client.SubmitAsync(Jobs.Sized(600)), await Client.SubmitAsync(Jobs.Endless)];

        await StartWorkerAsync(("Worker__Concurrency", "3"), ("Worker__MemoryBytes", "100000000"));
        jobs = await Task.WhenAll(jobs.Select(Client.EndOfAsync));

        Assert.True(jobs[1].Succeeded().Time("startedAt") >= jobs[0].Succeeded().Time("finishedAt"));
        Assert.Equal("out_of_memory", jobs[2].ErrorCode);
        Assert.Contains("has 100 MB", (string?)jobs[2].Json["error"]!["detail"]);
    }

    [Fact]
    public async Task Every_page_of_a_stack_counts_against_a_workers_memory_also_in_a_rerun()
    {
        // A few kilobytes, whose pages are 36 MB.
        using var pages = NetVips.Image.Black(200, 200 * 300, bands: 3);
        var stack = pages.TiffsaveBuffer(pageHeight: 200, compression: NetVips.Enums.ForeignTiffCompression.Deflate);
        var whole = await Client.SubmitAsync(Form.Of(stack));
        var rerun = new Form().With("imageFrom", whole.Id);
        JobState[] jobs = [whole, await Client.SubmitAsync(rerun), await Client.SubmitAsync(rerun.With("format", "png"))];

        await StartWorkerAsync(("Worker__MemoryBytes", "90000000"));
        jobs = await Task.WhenAll(jobs.Select(Client.EndOfAsync));

        Assert.All(jobs[..2], job => Assert.Equal("out_of_memory", job.ErrorCode));
        jobs[2].Succeeded();
    }

    [Fact]
    public async Task A_worker_with_more_threads_than_connections_runs_jobs_side_by_side()
    {
        await StartWorkerAsync(("Worker__Concurrency", "32"));

        var first = await Client.StartAsync(Jobs.Endless);
        (await Client.RunAsync(Jobs.Quick)).Succeeded();

        Assert.Equal("running", (await Client.RefreshAsync(first)).Status);
        Assert.DoesNotContain("\"LogLevel\":\"Warning\"", _workers[0].Log);
    }

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        await Task.WhenAll(_workers.Select(worker => worker.KillAsync()));
        await service.Deployment.SqlAsync("DELETE FROM shared_pictures; DELETE FROM jobs");
    }

    private Task<ServiceProcess> StartWorkerAsync(params (string, string)[] settings)
    {
        _workers.Add(service.Deployment.Launch("Worker", settings));
        return _workers[^1].ListeningAsync();
    }
}
