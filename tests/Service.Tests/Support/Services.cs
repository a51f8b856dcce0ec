using Xunit.Sdk;

namespace Deblur.Service.Tests.Support;

public enum Store
{
    Embedded,
    Postgres,
}

/// <summary>Runs a theory once on each database.</summary>
public sealed class BothStoresAttribute : DataAttribute
{
    public override IEnumerable<object[]> GetData(System.Reflection.MethodInfo testMethod) => [[Store.Embedded], [Store.Postgres]];
}

/// <summary>Tests that mostly wait for something to come back, and so run beside the others, on servers of their own.</summary>
[CollectionDefinition(nameof(Outages))]
public sealed class Outages : ICollectionFixture<Services>;

/// <summary>What costs seconds to start, and so is shared. The tests in one collection run one at a time.</summary>
[CollectionDefinition(nameof(Services))]
public sealed class Services : ICollectionFixture<Services>, IAsyncLifetime
{
    private readonly Dictionary<Store, Task<RunningService>> _running = [];
    private readonly List<Deployment> _deployments = [];
    private ObjectStoreServer? _objectStore;

    // The processes that tests start are short-lived, and would spend a third of their time optimising code that is hardly used.
    static Services()
    {
        Environment.SetEnvironmentVariable("DOTNET_TC_CallCountThreshold", "1000");
        Environment.SetEnvironmentVariable("DOTNET_TC_QuickJitForLoops", "1");
    }

    public PostgresServer Postgres { get; private set; } = null!;

    public IdentityProvider Identity { get; private set; } = null!;

    /// <summary>The shared service on this database, started when it is first asked for.</summary>
    public Task<RunningService> OnAsync(Store store) =>
        _running.TryGetValue(store, out var known) ? known : _running[store] = StartAsync(store);

    public async Task<ObjectStoreServer> ObjectStoreAsync() => _objectStore ??= await ObjectStoreServer.CreateAsync();

    /// <summary>A database of the test's own, with no process on it yet.</summary>
    public async Task<Deployment> DeployAsync(Store store, params (string, string)[] settings) =>
        store == Store.Embedded ? Deployment.Embedded(settings) : await Deployment.OnPostgresAsync(Postgres, settings);

    public async Task InitializeAsync() =>
        (Postgres, Identity) = (await PostgresServer.CreateAsync(), await IdentityProvider.StartAsync());

    public async Task DisposeAsync()
    {
        await Task.WhenAll(_deployments.Select(deployment => deployment.DisposeAsync().AsTask()));
        await Postgres.DisposeAsync();
        await Identity.DisposeAsync();
        await (_objectStore?.DisposeAsync() ?? ValueTask.CompletedTask);
    }

    private async Task<RunningService> StartAsync(Store store)
    {
        var deployment = await DeployAsync(store, RunningService.Settings(Identity));
        _deployments.Add(deployment);
        var processes = store == Store.Embedded
            ? [await deployment.StartApiAsync()]
            : await Task.WhenAll(deployment.StartApiAsync(), deployment.StartWorkerAsync(), deployment.StartApiAsync());
        return new RunningService(deployment, processes[0], processes[^1]);
    }
}
