using Deblur.Imaging.Codecs;
using Deblur.Imaging.Formats;
using Npgsql;

namespace Deblur.Service.Tests.Upgrade;

[Collection(nameof(Outages))]
public class UpgradeTests(Services services)
{
    private const string Key = "her-key";

    [Theory, BothStores]
    public async Task What_the_first_release_stored_opens_whole(Store store)
    {
        var release = new StoredRelease("Release1", store);
        await using var service = await services.DeployAsync(store, ("Auth__Keys__alice", Key));
        await release.RestoreDatabaseAsync(service);

        var client = await service.StartAsync(store, Key);

        var jobs = await release.AssertWholeAsync(client);
        Assert.All(jobs, job => Assert.Equal(job.Json["kernel"] is null ? null : "uniform", (string?)job.Json["field"]?["kind"]));
        Assert.All(jobs, job => Assert.Equal(job.Json["kernel"] is null ? null : "plain", (string?)job.Json["finish"]));
        await HaveCodesAndAreCountedAsync(client, jobs);
        await HasWhatIsNewAsync(client, jobs[^1]);
        Assert.DoesNotContain("\"LogLevel\":\"Error\"", service.Log);
    }

    [Theory, BothStores]
    public async Task What_the_second_release_stored_opens_whole(Store store)
    {
        var release = new StoredRelease("Release2", store);
        var bucket = store == Store.Postgres ? await release.RestoreBucketAsync(await services.ObjectStoreAsync()) : [];
        await using var service = await services.DeployAsync(store, [("Auth__Keys__alice", Key), .. bucket]);
        await release.RestoreDatabaseAsync(service);

        var client = await service.StartAsync(store, Key);

        // A queued job runs as it was asked for: one that named no finish was promised the plain one.
        var jobs = await release.AssertWholeAsync(client);
        var wereQueued = jobs[..3].Select(job => $"{job.Json["field"]!["kind"]} {job.Json["finish"]}");
        Assert.Equal(["local learned", "camera plain", "uniform plain"], wereQueued);
        await HaveCodesAndAreCountedAsync(client, jobs);
        foreach (var old in jobs[3..].Where(job => job.Json["field"] is not null))
        {
            await SavedFieldWorksAsync(client, old);
        }

        if (store == Store.Postgres)
        {
            // The fixture's days are too long ago for the route to show them.
            Assert.Equal(true, await service.SqlAsync("""
                SELECT (SELECT (sum(jobs), sum(pixels), round(sum(compute_seconds)::numeric, 3)) FROM usage_days)
                    = (SELECT (count(*)::numeric, sum(width * height)::numeric, round(sum(seconds), 3))
                        FROM jobs, LATERAL (SELECT (report::json -> 'metrics' ->> 'seconds')::numeric AS seconds) AS reported)
                """));
        }

        // The job that holds a shared picture goes first, so the picture must pass to another.
        var (holder, sharer) = (jobs[^3], jobs[^4]);
        var original = (await client.GetAsync(holder.Link("original"))).Expect(OK).Bytes;
        (await client.DeleteAsync(holder)).Expect(NoContent);
        Assert.Equal(holder.Id, (string?)sharer.Json["options"]!["imageFrom"]);
        Assert.Equal(original, (await client.GetAsync(sharer.Link("original"))).Bytes);
        Assert.DoesNotContain("\"LogLevel\":\"Error\"", service.Log);
    }

    [Fact]
    public async Task A_worker_of_the_first_release_can_claim_only_the_jobs_that_it_understands()
    {
        await using var service = await Deployment.OnPostgresAsync(services.Postgres, ("Jobs__DefaultFinish", "plain"));
        var client = new ApiClient((await service.StartApiAsync()).Url);
        var plain = await client.SubmitAsync(Jobs.Quick.With("smoothing", "2"));
        var field = """{ "version": 1, "kind": "uniform", "weights": [[1, 2, 1]] }"""u8.ToArray();
        Form[] newer =
        [
            Jobs.Quick.With("blur", "uniform"), Jobs.Quick.With("restore", "all"), Jobs.Quick.With("metadata", "none"),
            Jobs.Quick.With("mask", Jobs.Picture(64, 48)), Form.Of(Jobs.Picture(64, 48)).With("kernel", field),
            new Form().With("imageFrom", plain.Id).With("kernel", Jobs.Kernel), Jobs.Quick.With("finish", "learned"),
        ];
        var jobs = await Task.WhenAll(newer.Select(client.SubmitAsync));
        var future = await client.SubmitAsync(Jobs.Quick);
        await service.SqlAsync($"UPDATE jobs SET revision = 1000, turn = -1 WHERE id = '{future.Id}'");

        foreach (var job in jobs)
        {
            Assert.Equal("job_needs_a_newer_worker", (await Assert.ThrowsAsync<PostgresException>(() => ClaimAsync(job))).ConstraintName);
        }

        Assert.NotNull(await ClaimAsync(plain));
        await Assert.ThrowsAsync<PostgresException>(() => service.SqlAsync($"DELETE FROM jobs WHERE id = '{plain.Id}'"));
        service.Launch("Worker");
        Assert.All(await Task.WhenAll(jobs.Select(client.EndOfAsync)), job => Assert.Equal(1, job.Succeeded().Attempts));
        Assert.Equal("queued", (await client.RefreshAsync(future)).Status);

        // The columns that such a worker writes.
        Task<object?> ClaimAsync(JobState job) => service.SqlAsync($"""
            UPDATE jobs SET status = 'Running', stage = 'decoding', lease = gen_random_uuid(), attempts = 1, started_at = now()
            WHERE id = '{job.Id}' AND status = 'Queued' RETURNING id
            """);
    }

    private static async Task HaveCodesAndAreCountedAsync(ApiClient client, IReadOnlyList<JobState> jobs)
    {
        var notices = jobs.SelectMany(job => job.Json["notices"]!.AsArray()).ToList();
        var warnings = jobs.SelectMany(job => job.Json["warnings"]!.AsArray());
        Assert.Equal(warnings.Select(warning => (string?)warning), notices.Select(notice => (string?)notice!["message"]));
        Assert.DoesNotContain("other", notices.Select(notice => (string?)notice!["code"]));

        // A picture that is shared is stored once.
        var holders = jobs.Where(job => job.Json["options"]!["imageFrom"] is null);
        var results = jobs.Where(job => job.Status == "succeeded").Select(job => job.Link("result"));
        var files = holders.Select(job => job.Link("original")).Concat(results);
        var leastBytes = (await Task.WhenAll(files.Select(link => client.GetAsync(link)))).Sum(answer => answer.Bytes.Length);
        Assert.InRange(await client.StoredBytesAsync(), leastBytes, 4 * leastBytes);
    }

    private static async Task HasWhatIsNewAsync(ApiClient client, JobState old)
    {
        Assert.Equal("""{"region":"0,0,200,40","light":"linear","smoothing":2}""", old.Json["options"]!.ToJsonString());
        Assert.Equal("linear", (string?)(await client.GetAsync(old.Link("field"))).Json["light"]);
        foreach (var picture in new[] { "original", "result" })
        {
            var thumbnail = (await client.GetAsync($"{old.Path}/{picture}?thumbnail=true")).Expect(OK);
            Assert.Equal(256, PictureHeader.Read(new MemoryStream(thumbnail.Bytes)).Width);
        }

        var original = (await client.GetAsync(old.Link("original"))).Bytes;
        var rerun = (await client.RunAsync(new Form().With("imageFrom", old.Id).With("kernelFrom", old.Id))).Succeeded();
        (await client.DeleteAsync(old)).Expect(NoContent);
        Assert.Equal(original, (await client.GetAsync(rerun.Link("original"))).Bytes);
    }

    private static async Task SavedFieldWorksAsync(ApiClient client, JobState old)
    {
        var form = new Form().With("imageFrom", old.Id).With("finish", "plain");
        var field = (await client.GetAsync(old.Link("field"))).Expect(OK).Bytes;

        var (saved, borrowed) = (await client.RunAsync(form.With("kernel", field)), await client.RunAsync(form.With("kernelFrom", old.Id)));

        Assert.Equal(old.Json["field"]!.ToJsonString(), saved.Succeeded().Json["field"]!.ToJsonString());
        Assert.Equal(await client.ResultAsync(saved), await client.ResultAsync(borrowed.Succeeded()));
    }
}
