using System.Diagnostics;
using Amazon.S3;
using Amazon.S3.Model;

namespace Deblur.Harness;

/// <summary>A MinIO server of our own, in a temporary folder and on a free loopback port.</summary>
public sealed class ObjectStoreServer : IAsyncDisposable
{
    private const string AccessKey = "deblur";
    private const string SecretKey = "a-secret-for-tests";

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("deblur-objects-");
    private readonly string _address = $"127.0.0.1:{PostgresServer.FreePort()}";
    private Process? _process;

    private ObjectStoreServer() => Client = new AmazonS3Client(
        AccessKey, SecretKey, new AmazonS3Config { ServiceURL = $"http://{_address}", ForcePathStyle = true, MaxErrorRetry = 0 });

    /// <summary>To look behind the API.</summary>
    public AmazonS3Client Client { get; }

    public static async Task<ObjectStoreServer> CreateAsync()
    {
        var server = new ObjectStoreServer();
        await server.StartAsync();
        return server;
    }

    public static string NewBucketName() => $"deblur-{Guid.NewGuid():N}";

    public (string, string)[] Settings(string bucket) =>
    [
        ("Storage__S3__Bucket", bucket),
        ("Storage__S3__ServiceUrl", $"http://{_address}"),
        ("Storage__S3__AccessKey", AccessKey),
        ("Storage__S3__SecretKey", SecretKey),
    ];

    public Task<List<S3Object>> ListAsync(string bucket) =>
        Client.Paginators.ListObjectsV2(new ListObjectsV2Request { BucketName = bucket }).S3Objects.ToListAsync().AsTask();

    /// <summary>Does nothing if it is running.</summary>
    public async Task StartAsync()
    {
        if (_process is not null)
        {
            return;
        }

        _process = Process.Start(new ProcessStartInfo(Find(), ["server", "--quiet", "--address", _address, "data", "--certs-dir", "certs"])
        {
            WorkingDirectory = _folder.FullName,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment =
            {
                ["MINIO_ROOT_USER"] = AccessKey,
                ["MINIO_ROOT_PASSWORD"] = SecretKey,
                ["MINIO_BROWSER"] = "off",
                ["MINIO_UPDATE"] = "off",
            },
        })!;
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
        await Eventually.TrueAsync(AnswersAsync, "MinIO answers");
    }

    /// <summary><c>kill -9</c>.</summary>
    public async Task KillAsync()
    {
        using var process = Interlocked.Exchange(ref _process, null);
        process?.Kill();
        await (process?.WaitForExitAsync() ?? Task.CompletedTask);
    }

    public async ValueTask DisposeAsync()
    {
        await KillAsync();
        Client.Dispose();
        _folder.Delete(recursive: true);
    }

    // Where scripts/test puts it, unless it is on the path.
    private static string Find()
    {
        var installed = Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".cache/deblur/minio/bin/minio");
        return File.Exists(installed) ? installed : "minio";
    }

    private async Task<bool> AnswersAsync()
    {
        try
        {
            await Client.ListBucketsAsync();
            return true;
        }
        catch (Exception) when (_process is { HasExited: false })
        {
            return false;
        }
    }
}
