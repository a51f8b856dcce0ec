using System.Formats.Tar;
using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;

namespace Deblur.Service.Tests.Upgrade;

/// <summary>The data that a release wrote, and what it answered about that data. Each folder's README says what is in it.</summary>
internal sealed class StoredRelease(string name, Store store)
{
    private readonly string _folder = Path.Combine(Repository.Root, "tests", "Service.Tests", "Upgrade", name);

    public Task RestoreDatabaseAsync(Deployment service) => store == Store.Embedded
        ? File.WriteAllBytesAsync(Path.Combine(service.DataDirectory, "deblur.db"), Unpack("deblur.db.gz"))
        : service.SqlAsync(Encoding.UTF8.GetString(Unpack("postgres.sql.gz")));

    /// <returns>The settings of a new bucket that holds the release's objects.</returns>
    public async Task<(string, string)[]> RestoreBucketAsync(ObjectStoreServer server)
    {
        var bucket = ObjectStoreServer.NewBucketName();
        await server.Client.PutBucketAsync(bucket);
        await using var objects = new TarReader(new MemoryStream(Unpack("bucket.tar.gz")));
        while (await objects.GetNextEntryAsync(copyData: true) is { } entry)
        {
            await server.Client.PutObjectAsync(new() { BucketName = bucket, Key = entry.Name, InputStream = entry.DataStream });
        }

        return server.Settings(bucket);
    }

    /// <summary>Asserts that ended jobs, downloads and links are as the release gave them, and that its queued jobs succeed.</summary>
    /// <returns>The jobs as they are now, the newest first.</returns>
    public async Task<JobState[]> AssertWholeAsync(ApiClient client)
    {
        var records = JsonNode.Parse(File.ReadAllText(Path.Combine(_folder, $"{store}.json".ToLowerInvariant())))!.AsArray();
        Assert.Equal(records.Select(record => (string)record!["job"]!["id"]!), await client.ListAsync());
        return await Task.WhenAll(records.Select(record => AssertWholeAsync(client, record!)));
    }

    private static async Task<JobState> AssertWholeAsync(ApiClient client, JsonNode record)
    {
        var then = new JobState(record["job"]!);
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
            Assert.Equal((route, (string?)hash), (route, Convert.ToHexStringLower(SHA256.HashData(download.Bytes))));
        }

        (await new ApiClient(client.Url).GetAsync((string)record["link"]!)).Expect(OK);
        return now;
    }

    private byte[] Unpack(string file)
    {
        using var packed = new GZipStream(File.OpenRead(Path.Combine(_folder, file)), CompressionMode.Decompress);
        using var bytes = new MemoryStream();
        packed.CopyTo(bytes);
        return bytes.ToArray();
    }
}
