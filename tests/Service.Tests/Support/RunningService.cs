namespace Deblur.Service.Tests.Support;

/// <summary>A service with everything switched on, which the HTTP tests share. Each test is a new owner.</summary>
public sealed class RunningService(Deployment deployment, ServiceProcess api, ServiceProcess otherApi)
{
    public const string AdminKey = "the-admin-key";
    public const string WebhookSecret = "whsec_c2lnbmVkIHdpdGggdGhpcnR5LXR3byBieXRlcyBoZXJl";
    public const string Origin = "https://app.example";
    public const int MaxUploadBytes = 8_000_000;
    public const int MaxPixels = 30_000_000;
    public const int MaxQueuedJobs = 6;
    public const int MaxStreams = 40;
    public const int MaxUploads = 20;

    /// <summary>The key of an owner who may store <see cref="StorageQuota"/> bytes.</summary>
    public const string CrampedKey = "key-of-the-cramped";
    public const int StorageQuota = 350_000;

    /// <summary>The key of an owner who may send four pictures of 64 x 48 a day.</summary>
    public const string RationedKey = "key-of-the-rationed";

    private const int Owners = 150;

    private int _ownersUsed;

    public Deployment Deployment => deployment;

    public Uri Url => api.Url;

    /// <summary>A second API on PostgreSQL; the same one in the embedded default.</summary>
    public Uri OtherUrl => otherApi.Url;

    public ApiClient Stranger => new(Url);

    public ApiClient Admin => new(Url, AdminKey);

    public static (string, string)[] Settings(IdentityProvider identity) =>
    [
        .. Enumerable.Range(1, Owners).Select(owner => ($"Auth__Keys__owner{owner}", KeyOf(owner))),
        ("Auth__AdminKey", AdminKey),
        ("Auth__Jwt__Authority", identity.Url),
        ("Auth__Jwt__Audience", IdentityProvider.Audience),
        ("Cors__Origins__0", Origin),
        ("Webhooks__Secret", WebhookSecret),
        ("Webhooks__AllowedHosts__0", "127.0.0.1"),
        ("Limits__MaxUploadBytes", $"{MaxUploadBytes}"),
        ("Limits__MaxPixels", $"{MaxPixels}"),
        ("Limits__MaxQueuedJobs", $"{MaxQueuedJobs}"),
        ("Limits__MaxStreams", $"{MaxStreams}"),
        ("Limits__MaxUploads", $"{MaxUploads}"),
        ("Auth__Keys__cramped", CrampedKey),
        ("Limits__Owners__cramped__MaxStoredBytes", $"{StorageQuota}"),
        ("Auth__Keys__rationed", RationedKey),
        ("Limits__Owners__Rationed__MaxMegapixelsPerDay", "0.0125"),
        ("Worker__Threads", "1"),

        // So that one long job keeps every other queued.
        ("Worker__ExpressLanes", "false"),
    ];

    public string NewKey() => KeyOf(++_ownersUsed);

    public ApiClient NewOwner() => new(Url, NewKey());

    /// <summary>Keeps the only worker busy, so that other jobs stay queued until this is disposed.</summary>
    public async Task<IAsyncDisposable> OccupyAsync()
    {
        var client = NewOwner();
        return new Occupation(client, await client.StartAsync(Jobs.Endless));
    }

    private static string KeyOf(int owner) => $"secret-key-{owner}";

    private sealed record Occupation(ApiClient Client, JobState Job) : IAsyncDisposable
    {
        public async ValueTask DisposeAsync() => await Client.DeleteAsync(Job);
    }
}
