using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Deblur.Imaging.Codecs;
using Deblur.Imaging.Formats;
using Npgsql;

namespace Deblur.Service.Tests.Upgrade;

[Collection(nameof(Outages))]
public class UpgradeTests(Services services)
{
    private const string Key = "her-key";

    private static readonly string Folder = Path.Combine(Repository.Root, "tests", "Service.Tests", "Upgrade", "Release1");

    [Theory, BothStores]
    public async Task What_the_first_release_stored_opens_whole(Store store)
    {
        await using var service = await services.DeployAsync(store, ("Auth__Keys__alice", Key));
        await (store == Store.Embedded
            ? File.WriteAllBytesAsync(Path.Combine(service.DataDirectory, "deblur.db"), Unpack("deblur.db.gz"))
            : service.SqlAsync(Encoding.UTF8.GetString(Unpack("postgres.sql.gz"))));
        var records = JsonNode.Parse(File.ReadAllText(Path.Combine(Folder, $"{store}.json".ToLowerInvariant())))!.AsArray();

        var client = await service.StartAsync(store, Key);

        Assert.Equal(records.Select(record => (string)record!["job"]!["id"]!), await client.ListAsync());
        foreach (var record in records)
        {
            var then = new JobState(record!["job"]!);
            var now = await client.EndOfAsync(await client.RefreshAsync(then));
            if (then.HasEnded)
            {
                Assert.All(then.Json.AsObject(), field => Assert.Equal(field.Value?.ToJsonString(), now.Json[field.Key]?.ToJsonString()));
            }
            else
            {
                Assert.Equal("deblurred", (string?)now.Succeeded().Json["outcome"]);
            }

            foreach (var (route, hash) in record["sha256"]!.AsObject())
            {
                var download = await client.GetAsync($"{now.Path}/{route}");
                Assert.Equal((string?)hash, Convert.ToHexStringLower(SHA256.HashData(download.Bytes)));
            }

            Assert.Equal(now.Json["kernel"] is null ? null : "uniform", (string?)now.Json["field"]?["kind"]);
            Assert.Equal(now.Json["kernel"] is null ? null : "plain", (string?)now.Json["finish"]);
            (await new ApiClient(client.Url).GetAsync((string)record["link"]!)).Expect(OK);
        }

        await HasWhatIsNewAsync(client, await client.RefreshAsync(new JobState(records[^1]!["job"]!)));
        Assert.DoesNotContain("\"LogLevel\":\"Error\"", service.Log);
    }

    [Fact]
    public async Task A_worker_of_the_first_release_can_claim_only_the_jobs_that_it_understands()
    {
        await using var service = await Deployment.OnPostgresAsync(services.Postgres);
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

    private static byte[] Unpack(string name)
    {
        using var packed = new GZipStream(File.OpenRead(Path.Combine(Folder, name)), CompressionMode.Decompress);
        using var bytes = new MemoryStream();
        packed.CopyTo(bytes);
        return bytes.ToArray();
    }
}
