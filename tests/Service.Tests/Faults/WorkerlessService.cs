namespace Deblur.Service.Tests.Faults;

/// <summary>An API on PostgreSQL with a short lease, to which each test brings its own workers.</summary>
public sealed class WorkerlessService(Services services) : IAsyncLifetime
{
    public static readonly TimeSpan Lease = TimeSpan.FromSeconds(3);

    public static (string, string)[] Settings { get; } = [("Jobs__Lease", $"{Lease}"), ("Worker__Threads", "1")];

    public Deployment Deployment { get; private set; } = null!;

    public ApiClient Client { get; private set; } = null!;

    public async Task InitializeAsync()
    {
        Deployment = await Deployment.OnPostgresAsync(services.Postgres, Settings);
        Client = new ApiClient((await Deployment.StartApiAsync()).Url);
    }

    public async Task DisposeAsync() => await Deployment.DisposeAsync();
}
