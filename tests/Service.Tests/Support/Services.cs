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

/// <summary>What costs seconds to start, and so is shared. The tests in this collection run one at a time.</summary>
[CollectionDefinition(nameof(Services))]
public sealed class Services : ICollectionFixture<Services>, IAsyncLifetime
{
    private readonly Dictionary<Store, Task<RunningService>> _running = [];
    private readonly List<Deployment> _deployments = [];

    public PostgresServer Postgres { get; private set; } = null!;

    public IdentityProvider Identity { get; private set; } = null!;

    /// <summary>The shared service on this database, started when it is first asked for.</summary>
    public Task<RunningService> OnAsync(Store store) =>
        _running.TryGetValue(store, out var known) ? known : _running[store] = StartAsync(store);

    public async Task InitializeAsync() =>
        (Postgres, Identity) = (await PostgresServer.CreateAsync(), await IdentityProvider.StartAsync());

    public async Task DisposeAsync()
    {
        await Task.WhenAll(_deployments.Select(deployment => deployment.DisposeAsync().AsTask()));
        await Postgres.DisposeAsync();
        await Identity.DisposeAsync();
    }

    private async Task<RunningService> StartAsync(Store store)
    {
        var settings = RunningService.Settings(Identity);
        var deployment = store == Store.Embedded ? Deployment.Embedded(settings) : await Deployment.OnPostgresAsync(Postgres, settings);
        _deployments.Add(deployment);
        var processes = store == Store.Embedded
            ? [await deployment.StartApiAsync()]
            : await Task.WhenAll(deployment.StartApiAsync(), deployment.StartWorkerAsync(), deployment.StartApiAsync());
        return new RunningService(deployment, processes[0], processes[^1]);
    }
}
