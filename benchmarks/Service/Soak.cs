using System.Diagnostics;
using System.Net;

namespace Deblur.ServiceBenchmarks;

/// <summary>Jobs through two APIs, three workers, PostgreSQL and an object store, while every one of these is killed.</summary>
internal static class Soak
{
    private const int Clients = 24;
    private const int Side = 128;
    private const double MustFailedShare = 0.02;

    // By progress and not by the clock, or a slow machine would do nothing but start processes.
    private const int WorkerKills = 24;
    private const int ApiKills = 6;

    private static readonly TimeSpan Outage = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan SweepTime = TimeSpan.FromSeconds(45);

    public static async Task RunAsync(Bench bench)
    {
        var forms = Enumerable.Range(0, bench.Count(500)).Select(seed => Jobs.Sized(Side, seed)).ToArray();
        var expected = await UndisturbedAsync(bench, forms);

        await using var store = await ObjectStoreServer.CreateAsync();
        var bucket = ObjectStoreServer.NewBucketName();
        await using var service = await bench.DeployAsync([("Worker__Threads", "1"), .. store.Settings(bucket)]);
        string[] urls = [$"http://127.0.0.1:{PostgresServer.FreePort()}", $"http://127.0.0.1:{PostgresServer.FreePort()}"];
        var processes = await Task.WhenAll([StartApiAsync(0), StartApiAsync(1), .. Enumerable.Range(0, 3).Select(StartWorkerAsync)]);
        var apis = urls.Select(url => new ApiClient(new Uri(url))).ToArray();
        var done = 0;
        var running = Bench.RepeatAsync(forms.Length, Clients, async i =>
        {
            var job = await FollowAsync(apis[i % 2], apis[(i + 1) % 2], forms[i], $"job-{i}");
            Interlocked.Increment(ref done);
            return job;
        });
        var outages = Task.WhenAll(
            RestartAsync(store.KillAsync, store.StartAsync, () => Reached(0.25)),
            RestartAsync(bench.Postgres.StopAsync, bench.Postgres.StartAsync, () => Reached(0.5)),
            RestartAsync(store.KillAsync, store.StartAsync, () => Reached(0.75)));
        var kills = await Task.WhenAll(
            KillInTurnAsync(processes[2..], StartWorkerAsync, WorkerKills, Reached),
            KillInTurnAsync(processes[..2], StartApiAsync, ApiKills, Reached));
        await outages;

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

        var usage = await UsageAsync(apis[0]);
        var objectBytes = await KeptBytesAsync(service, store, bucket);
        var left = await DeleteAllAsync(apis[0], jobs, () => store.ListAsync(bucket));
        var usageAfterwards = await UsageAsync(apis[1]);

        var again = jobs.Count(job => job.Attempts > 1);
        Bench.Report($"{jobs.Length} jobs: workers killed, APIs killed, jobs started again", $"{kills[0]}, {kills[1]}, {again}");
        bench.Check("lost, or failed for another reason", $"{lost}", "0", lost == 0);
        bench.Check("made or ended twice", $"{doubled}", "0", doubled == 0);
        bench.Check("results unlike an undisturbed run's", $"{differing.Count(differs => differs)}", "0", !differing.Contains(true));
        bench.Check("failed because they were killed three times", $"{killed}", "at most 2%", killed <= MustFailedShare * jobs.Length);
        bench.Check("objects left after deleting every job", $"{left}", "0", left == 0);
        CheckUsage("usage", usage, new(jobs.Length, jobs.Length * Side * Side / 1e6, jobs.Sum(ChargedSeconds), objectBytes));
        CheckUsage("after deleting", usageAfterwards, usage with { StoredBytes = 0 });

        void CheckUsage(string when, Usage reported, Usage expected) =>
            bench.Check($"{when}: jobs, megapixels, seconds, bytes", $"{reported}", $"{expected}", reported.Agrees(expected));

        bool Reached(double share) => done >= share * forms.Length || running.IsCompleted;

        Task<ServiceProcess> StartApiAsync(int index) => service.StartApiAsync(("ASPNETCORE_URLS", urls[index]));

        Task<ServiceProcess> StartWorkerAsync(int _) => service.StartWorkerAsync();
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

    private static double ChargedSeconds(JobState job) =>
        job.Status == "succeeded" ? job.Seconds : (job.Time("finishedAt") - job.Time("startedAt")).TotalSeconds;

    // Over 30 days, since the run may pass midnight.
    private static async Task<Usage> UsageAsync(ApiClient client)
    {
        var usage = (await RetryAsync(() => client.GetAsync("/v1/usage"))).Expect(HttpStatusCode.OK).Json;
        return new Usage(Total("jobs"), Total("megapixels"), Total("computeSeconds"), (long)usage["storedBytes"]!);

        double Total(string name) => (double)usage[name]!["last30Days"]!;
    }

    /// <summary>What the store itself says of the objects that jobs hold. Killed processes leave others, which are swept.</summary>
    private static async Task<long> KeptBytesAsync(Deployment service, ObjectStoreServer store, string bucket)
    {
        var kept = (Guid[])(await service.SqlAsync("SELECT array(SELECT key FROM file_objects WHERE job_id IS NOT NULL)"))!;
        return (await store.ListAsync(bucket)).IntersectBy(kept, stored => Guid.Parse(stored.Key)).Sum(stored => stored.Size ?? 0);
    }

    private static async Task<Answer> RetryAsync(Func<Task<Answer>> send)
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < Eventually.Patience; await Task.Delay(RetryPause))
        {
            try
            {
                if (await send() is { Status: not HttpStatusCode.ServiceUnavailable } answer)
                {
                    return answer;
                }
            }
            catch (HttpRequestException)
            {
                // Its API has been killed.
            }
        }

        throw new TimeoutException("The service did not come back.");
    }

    /// <returns>The objects that are still there after every abandoned upload has had time to be swept.</returns>
    private static async Task<int> DeleteAllAsync<T>(ApiClient client, JobState[] jobs, Func<Task<List<T>>> listObjects)
    {
        await Bench.RepeatAsync(jobs.Length, 1, i => RetryAsync(() => client.DeleteAsync(jobs[i])));
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < SweepTime && await listObjects() is not [];)
        {
            await Task.Delay(RetryPause);
        }

        return (await listObjects()).Count;
    }

    private static async Task RestartAsync(Func<Task> kill, Func<Task> start, Func<bool> when)
    {
        await UntilAsync(when);
        await kill();
        await Task.Delay(Outage);
        await start();
    }

    /// <returns>The kills that were made before the last job had ended.</returns>
    private static async Task<int> KillInTurnAsync(
        ServiceProcess[] processes, Func<int, Task<ServiceProcess>> start, int kills, Func<double, bool> reached)
    {
        for (var kill = 1; kill <= kills; kill++)
        {
            await UntilAsync(() => reached((double)kill / (kills + 1)));
            if (reached(1))
            {
                return kill - 1;
            }

            var index = kill % processes.Length;
            await processes[index].KillAsync();
            processes[index] = await start(index);
        }

        return kills;
    }

    private static async Task UntilAsync(Func<bool> condition)
    {
        while (!condition())
        {
            await Task.Delay(100);
        }
    }

    private sealed record Usage(double Jobs, double Megapixels, double Seconds, long StoredBytes)
    {
        // The API rounds the sum of the seconds.
        private const double SecondsTolerance = 0.001;

        public bool Agrees(Usage other) => Math.Abs(Seconds - other.Seconds) < SecondsTolerance && this == other with { Seconds = Seconds };

        public override string ToString() => $"{Jobs}, {Megapixels}, {Seconds:F3}, {StoredBytes}";
    }
}
