using System.Net;

namespace Deblur.ServiceBenchmarks;

/// <summary>Jobs through two APIs and three workers, while workers are killed and PostgreSQL crashes once.</summary>
internal static class Soak
{
    private const int Clients = 24;
    private const int Side = 256;
    private const double MustFailedShare = 0.02;

    private static readonly TimeSpan KillInterval = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan Outage = TimeSpan.FromSeconds(3);

    public static async Task RunAsync(Bench bench)
    {
        var forms = Enumerable.Range(0, bench.Count(500)).Select(seed => Jobs.Sized(Side, seed)).ToArray();
        var expected = await UndisturbedAsync(bench, forms);

        await using var service = await bench.DeployAsync(("Worker__Threads", "1"));
        var processes = await Task.WhenAll(
            [service.StartApiAsync(), service.StartApiAsync(), .. Enumerable.Range(0, 3).Select(_ => service.StartWorkerAsync())]);
        var apis = processes[..2].Select(api => new ApiClient(api.Url)).ToArray();
        var done = 0;
        var running = Bench.RepeatAsync(forms.Length, Clients, async i =>
        {
            var job = await FollowAsync(apis[i % 2], apis[(i + 1) % 2], forms[i], $"job-{i}");
            Interlocked.Increment(ref done);
            return job;
        });
        var restart = RestartAsync(bench.Postgres, when: () => done >= forms.Length / 2 || running.IsCompleted);
        var kills = await KillWorkersAsync(service, processes[2..], until: running);
        await restart;

        var firstSeen = await running;
        var jobs = await Bench.RepeatAsync(forms.Length, 1, async i => (await RetryAsync(() => apis[0].GetAsync(firstSeen[i].Path))).Job);
        var differing = await Bench.RepeatAsync(forms.Length, 1, async i =>
            jobs[i].Status == "succeeded"
            && !(await RetryAsync(() => apis[0].GetAsync(jobs[i].Link("result")))).Bytes.SequenceEqual(expected[i]));
        var killed = jobs.Count(job => job.ErrorCode == "worker_lost");
        var lost = jobs.Count(job => job.Status != "succeeded") - killed;

        // Every ending adds to the totals in its own transaction, so a second one would show there.
        var doubled = jobs.Where((job, i) => job.Json.ToJsonString() != firstSeen[i].Json.ToJsonString()).Count()
            + Math.Abs((long)(await service.SqlAsync("SELECT sum(count)::bigint FROM job_totals"))! - jobs.Length)
            + Math.Abs((long)(await service.SqlAsync("SELECT count(*) FROM jobs"))! - jobs.Length);

        Bench.Report($"{jobs.Length} jobs: workers killed, jobs started again", $"{kills}, {jobs.Count(job => job.Attempts > 1)}");
        bench.Check("lost, or failed for another reason", $"{lost}", "0", lost == 0);
        bench.Check("made or ended twice", $"{doubled}", "0", doubled == 0);
        bench.Check("results unlike an undisturbed run's", $"{differing.Count(differs => differs)}", "0", !differing.Contains(true));
        bench.Check("failed because they were killed three times", $"{killed}", "at most 2%", killed <= MustFailedShare * jobs.Length);
    }

    private static async Task<byte[][]> UndisturbedAsync(Bench bench, Form[] forms)
    {
        await using var service = await bench.DeployAsync();
        var client = new ApiClient((await Task.WhenAll(service.StartApiAsync(), service.StartWorkerAsync()))[0].Url);
        return await Bench.RepeatAsync(
            forms.Length, Clients, async i => await client.ResultAsync(await Bench.SucceedAsync(client, forms[i])));
    }

    // As a phone would: the same key until the job is accepted, then waits until it ends. A job that is lost ends the run with an error.
    private static async Task<JobState> FollowAsync(ApiClient first, ApiClient second, Form form, string key)
    {
        var job = (await RetryAsync(() => first.PostAsync(form, ("Idempotency-Key", key)))).Job;
        await Eventually.TrueAsync(async () => (job = (await RetryAsync(() => second.GetAsync(job.Path, ApiClient.Wait))).Job).HasEnded);
        return job;
    }

    private static async Task<Answer> RetryAsync(Func<Task<Answer>> send)
    {
        Answer answer = null!;
        await Eventually.TrueAsync(async () => (answer = await send()).Status != HttpStatusCode.ServiceUnavailable);
        return answer;
    }

    private static async Task RestartAsync(PostgresServer postgres, Func<bool> when)
    {
        while (!when())
        {
            await Task.Delay(100);
        }

        await postgres.StopAsync();
        await Task.Delay(Outage);
        await postgres.StartAsync();
    }

    private static async Task<int> KillWorkersAsync(Deployment service, ServiceProcess[] workers, Task until)
    {
        var kills = 0;
        for (var pause = Task.Delay(KillInterval); await Task.WhenAny(until, pause) != until; kills++)
        {
            pause = Task.Delay(KillInterval);
            await workers[kills % workers.Length].KillAsync();
            workers[kills % workers.Length] = await service.StartWorkerAsync();
        }

        return kills;
    }
}
