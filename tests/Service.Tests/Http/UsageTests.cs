using System.Globalization;
using System.Text.Json.Nodes;

namespace Deblur.Service.Tests.Http;

[Collection(nameof(Services))]
public class UsageTests(Services services)
{
    private const double QuickMegapixels = 64 * 48 / 1e6;

    [Theory, BothStores]
    public async Task Usage_adds_up_and_only_its_stored_bytes_go_with_the_jobs(Store store)
    {
        var service = await services.OnAsync(store);
        var client = service.NewOwner();
        var first = await client.RunAsync(Jobs.Quick);
        var rerun = await client.RunAsync(new Form().With("imageFrom", first.Id).With("kernel", Jobs.Kernel));
        (await client.PostAsync(Jobs.Quick.With("region", "0,0,99,99"))).Expect(UnprocessableEntity);
        var upload = await client.BeginUploadAsync(1000);

        var usage = await client.UsageAsync();

        var original = await LengthAsync("original");
        var ofEach = await LengthAsync("result") + await LengthAsync("kernel?format=csv") + await LengthAsync("map?format=json");
        Assert.Equal(original + 2 * (ofEach + Jobs.Kernel.Length) + 1000, (long)usage["storedBytes"]!);
        Assert.Equal((2, 2), Tally(usage, "jobs"));
        Assert.Equal((2 * QuickMegapixels, 2 * QuickMegapixels), Tally(usage, "megapixels"));
        Assert.Equal(first.Seconds + rerun.Seconds, Tally(usage, "computeSeconds").Today, 5e-4);
        Assert.Equal(RunningService.MaxQueuedJobs, (int)usage["limits"]!["maxQueuedJobs"]!);
        Assert.Null(usage["limits"]!["maxStoredBytes"]);

        await Task.WhenAll(client.DeleteAsync(first), client.DeleteUploadAsync(upload));
        Assert.Equal(original + ofEach + Jobs.Kernel.Length, await client.StoredBytesAsync());
        await client.DeleteAsync(rerun);
        usage["storedBytes"] = 0;
        Assert.Equal(usage.ToJsonString(), (await client.UsageAsync()).ToJsonString());

        async Task<long> LengthAsync(string route) => (await client.GetAsync($"{first.Path}/{route}")).Bytes.Length;
    }

    [Fact]
    public async Task A_job_that_is_stopped_is_charged_for_its_time_and_days_drop_out_after_thirty()
    {
        var service = await services.OnAsync(Store.Postgres);
        var client = service.NewOwner();
        var job = (await client.CancelAsync(await client.StartAsync(Jobs.Endless))).Job;
        var owner = (string?)(await client.UsageAsync())["owner"];
        await service.Deployment.SqlAsync($"""
            INSERT INTO usage_days (owner, day, jobs, pixels, compute_seconds)
            SELECT '{owner}', (now() AT TIME ZONE 'UTC')::date - ago, ago, 0, 0 FROM unnest(ARRAY[29, 30]) AS ago
            """);

        var usage = await client.UsageAsync();

        Assert.Equal((1, 1 + 29), Tally(usage, "jobs"));
        Assert.Equal((job.Time("finishedAt") - job.Time("startedAt")).TotalSeconds, Tally(usage, "computeSeconds").Today, 5e-4);
    }

    [Theory, BothStores]
    public async Task The_daily_quota_holds_in_a_race_across_instances_and_counts_reruns_and_cancelled_jobs(Store store)
    {
        var service = await services.OnAsync(store);
        ApiClient[] apis = [new(service.Url, RunningService.RationedKey), new(service.OtherUrl, RunningService.RationedKey)];
        var (form, key) = (Jobs.Quick, ("Idempotency-Key", "first"));
        await using var busy = await service.OccupyAsync();
        var first = (await apis[0].PostAsync(form, key)).Job;
        var rerun = await apis[0].SubmitAsync(new Form().With("imageFrom", first.Id));
        await Task.WhenAll(apis[0].CancelAsync(first), apis[0].DeleteAsync(rerun));

        var answers = await Task.WhenAll(Enumerable.Range(0, 10).Select(index => apis[index % 2].PostAsync(form)));

        var refusals = answers.Where(answer => answer.Status != Accepted).ToList();
        Assert.Equal(8, refusals.Count);
        Assert.All(refusals, answer => answer.IsProblem(TooManyRequests, "daily_quota", "0.0125"));
        var retryAt = DateTime.UtcNow.AddSeconds(int.Parse(refusals[0].Headers["Retry-After"], CultureInfo.InvariantCulture));
        Assert.InRange(retryAt.TimeOfDay, TimeSpan.Zero, Eventually.Patience);
        Assert.Equal(4, Tally(await apis[1].UsageAsync(), "jobs").Today);
        Assert.Equal(first.Id, (await apis[1].PostAsync(form, key)).Job.Id);
    }

    [Theory, BothStores]
    public async Task The_storage_quota_holds_in_a_race_of_jobs_reruns_and_uploads_and_deleting_makes_room(Store store)
    {
        const int Length = 100_000;
        var service = await services.OnAsync(store);
        ApiClient[] apis = [new(service.Url, RunningService.CrampedKey), new(service.OtherUrl, RunningService.CrampedKey)];
        var form = Form.Of(Jobs.Padded(Length)).With("kernel", Jobs.Kernel);
        await using var busy = await service.OccupyAsync();
        var first = await apis[0].SubmitAsync(form);
        var rerun = new Form().With("imageFrom", first.Id).With("kernel", Jobs.Kernel);

        var answers = await Task.WhenAll(apis.Concat(apis).SelectMany(api =>
            new[] { api.PostAsync(form), api.PostAsync(rerun), api.TryBeginUploadAsync(Length) }));

        var refusals = answers.Where(answer => answer.Status is not (Accepted or Created)).ToList();
        Assert.Equal(answers.Length - 2, refusals.Count);
        Assert.All(refusals, answer => answer.IsProblem(TooManyRequests, "storage_quota"));
        Assert.InRange(await apis[0].StoredBytesAsync(), 3 * Length, RunningService.StorageQuota);
        await apis[0].DeleteAsync(first);
        (await apis[1].PostAsync(form)).Expect(Accepted);
    }

    [Theory, BothStores]
    public async Task The_admin_sees_every_owners_usage_and_records_and_can_cancel_but_gets_no_picture(Store store)
    {
        var service = await services.OnAsync(store);
        var (admin, client) = (service.Admin, service.NewOwner());
        await using var busy = await service.OccupyAsync();
        var job = await client.SubmitAsync(Form.Of(Jobs.Picture(64, 48), "private.png"));
        var usage = await client.UsageAsync();
        var owner = (string)usage["owner"]!;

        var newest = (await admin.GetAsync("/v1/admin/jobs?limit=1&status=queued")).Expect(OK);
        var (firstPage, everybody) = (await UsagePageAsync("?limit=1"), await UsagePageAsync(""));

        Assert.Equal((job.Id, owner), ((string?)newest.Json["items"]![0]!["id"], (string?)newest.Json["items"]![0]!["owner"]));
        Assert.DoesNotMatch("private|token|/v1/", newest.Text);
        Assert.Single((await admin.GetAsync($"/v1/admin/jobs?owner={owner.Split(':')[1]}")).Json["items"]!.AsArray());
        Assert.Contains(usage.ToJsonString(), everybody["items"]!.AsArray().Select(item => item!.ToJsonString()));
        var secondPage = await UsagePageAsync($"?limit=1&cursor={Uri.EscapeDataString((string)firstPage["next"]!)}");
        Assert.Equal((string?)everybody["items"]![1]!["owner"], (string?)secondPage["items"]![0]!["owner"]);
        (await admin.GetAsync($"{job.Path}/original")).Expect(Unauthorized);

        var cancel = $"/v1/admin/jobs/{job.Id}/cancel";
        (await client.GetAsync("/v1/admin/usage")).IsProblem(Forbidden, "forbidden");
        (await client.SendAsync(HttpMethod.Post, cancel)).IsProblem(Forbidden, "forbidden");
        (await admin.SendAsync(HttpMethod.Post, cancel)).Expect(OK);
        Assert.Equal("cancelled", (await client.RefreshAsync(job)).Status);
        (await admin.SendAsync(HttpMethod.Post, cancel)).IsProblem(Conflict, "already_ended");

        async Task<JsonNode> UsagePageAsync(string query) => (await admin.GetAsync($"/v1/admin/usage{query}")).Expect(OK).Json;
    }

    private static (double Today, double Last30Days) Tally(JsonNode usage, string name) =>
        ((double)usage[name]!["today"]!, (double)usage[name]!["last30Days"]!);
}
