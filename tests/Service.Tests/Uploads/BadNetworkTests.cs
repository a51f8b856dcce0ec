using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Deblur.Service.Tests.Uploads;

/// <summary>A real tus client, whose connection is cut and whose API is killed.</summary>
[Collection(nameof(Outages))]
public sealed class BadNetworkTests(Services services) : IDisposable
{
    private const string Key = "her-key";

    private static readonly byte[] Photo = Jobs.Padded(6_000_000);
    private static readonly (string, string) Owner = ("Auth__Keys__alice", Key);

    private readonly string _file = Path.GetTempFileName();

    [Fact]
    public async Task The_embedded_default_goes_on_after_a_restart()
    {
        await using var service = Deployment.Embedded(Owner);

        var (client, job) = await UploadThroughMishapsAsync(await service.StartApiAsync(), () => service.StartApiAsync());

        (await client.EndOfAsync(job)).Succeeded();
    }

    [Fact]
    public async Task On_PostgreSQL_another_api_goes_on_and_the_pieces_can_be_moved_to_a_bucket()
    {
        var (store, bucket) = (await services.ObjectStoreAsync(), ObjectStoreServer.NewBucketName());
        await using var service = await Deployment.OnPostgresAsync(services.Postgres, Owner);
        var other = service.StartApiAsync();

        await UploadThroughMishapsAsync(await service.StartApiAsync(), () => other);

        var move = service.Launch(["dotnet", Repository.Program("Api"), "move-pictures"], store.Settings(bucket));
        Assert.Equal(0, await move.ExitCodeAsync());
        Assert.Equal(0L, await service.SqlAsync("SELECT count(*) FROM upload_pieces"));
        Assert.Single(await store.ListAsync(bucket), stored => stored.Size == Photo.Length);
    }

    [Fact]
    public async Task With_a_bucket_the_pieces_are_kept_there_and_go_with_their_upload_or_job()
    {
        var (store, bucket) = (await services.ObjectStoreAsync(), ObjectStoreServer.NewBucketName());
        await using var service = await Deployment.OnPostgresAsync(
            services.Postgres, [Owner, ("Jobs__Lease", "00:00:02"), .. store.Settings(bucket)]);
        var other = service.StartApiAsync();

        var (client, job) = await UploadThroughMishapsAsync(await service.StartApiAsync(), () => other);

        var (givenUp, expired) = (await client.UploadAsync(new byte[10]), await client.UploadAsync(new byte[10]));
        Assert.Equal(0L, await service.SqlAsync("SELECT count(bytes) FROM upload_pieces"));
        (await client.DeleteUploadAsync(givenUp)).Expect(NoContent);
        await service.SqlAsync($"UPDATE uploads SET expires_at = now() WHERE id = '{expired.Split('/')[^1]}'");
        await Eventually.TrueAsync(async () => await service.SqlAsync("SELECT count(*) FROM uploads") is 1L);
        Assert.Equal(Photo, (await client.GetAsync(job.Link("original"))).Bytes);
        (await client.DeleteAsync(job)).Expect(NoContent);
        await Eventually.TrueAsync(async () => await store.ListAsync(bucket) is []);
    }

    public void Dispose() => File.Delete(_file);

    /// <returns>A client of the API that is left, and a job whose picture has been found whole.</returns>
    private async Task<(ApiClient, JobState)> UploadThroughMishapsAsync(ServiceProcess first, Func<Task<ServiceProcess>> getSecond)
    {
        await File.WriteAllBytesAsync(_file, Photo);
        var script = Path.Combine(Repository.Root, "tests", "Service.Tests", "Uploads", "bad-network.js");
        using var node = Process.Start(new ProcessStartInfo("node", [script, _file, Key, $"{first.Url.Port}"])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        })!;
        try
        {
            Assert.Equal("stalled", await node.StandardOutput.ReadLineAsync().WaitAsync(Eventually.Patience));
            await first.KillAsync();
            var client = new ApiClient((await getSecond()).Url, Key);
            await node.StandardInput.WriteLineAsync($"{client.Url.Port}");
            var sent = JsonNode.Parse(await node.StandardOutput.ReadToEndAsync().WaitAsync(Eventually.Patience))!;

            var resumptions = sent["resumptions"]!.AsArray();
            Assert.InRange(resumptions.Count, 2, 4);
            Assert.All(resumptions, at => Assert.InRange((long)at!["acknowledged"]!, 1, (long)at["offset"]!));
            var job = await client.SubmitAsync(Tus.JobOn((string)sent["upload"]!));
            Assert.Equal("street.jpg", (string?)job.Json["image"]!["name"]);
            Assert.Equal(Photo, (await client.GetAsync(job.Link("original"))).Bytes);
            return (client, job);
        }
        finally
        {
            node.Kill();
        }
    }
}
