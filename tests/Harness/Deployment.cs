using System.Collections.Concurrent;
using Npgsql;

namespace Deblur.Harness;

/// <summary>One database, and the processes that are started on it. Disposing of it ends them all.</summary>
/// <example><code>
/// await using var service = Deployment.Embedded(("Auth__Keys__alice", "her-key"));
/// var api = await service.StartApiAsync();   // api.Url
/// </code></example>
public sealed class Deployment : IAsyncDisposable
{
    private const string PostgresSetting = "ConnectionStrings__Postgres";

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("deblur-data-");
    private readonly ConcurrentQueue<ServiceProcess> _processes = new();
    private readonly Dictionary<string, string> _settings;

    private Deployment((string Name, string Value)[] settings)
    {
        _settings = settings.ToDictionary();
        _settings.TryAdd("Deblur__DataDirectory", _folder.FullName);

        // It would cost each of a hundred short-lived processes seconds.
        _settings.TryAdd("Deblur__WarmUp", "false");
    }

    public string DataDirectory => _folder.FullName;

    public string ConnectionString => _settings[PostgresSetting];

    /// <summary>What every process has printed.</summary>
    public string Log => string.Join('\n', _processes.Select(process => process.Log));

    /// <summary>SQLite, and a worker inside the API.</summary>
    public static Deployment Embedded(params (string Name, string Value)[] settings) => new(settings);

    /// <summary>A new database on <paramref name="server"/>. Jobs wait until a worker is started.</summary>
    public static async Task<Deployment> OnPostgresAsync(PostgresServer server, params (string Name, string Value)[] settings) =>
        new([(PostgresSetting, await server.CreateDatabaseAsync()), .. settings]);

    public Task<ServiceProcess> StartApiAsync(params (string Name, string Value)[] settings) => Launch("Api", settings).ListeningAsync();

    public Task<ServiceProcess> StartWorkerAsync(params (string Name, string Value)[] settings) =>
        Launch("Worker", settings).ListeningAsync();

    /// <summary>Starts <c>Api</c> or <c>Worker</c> without waiting for it. Its own settings win over the deployment's.</summary>
    public ServiceProcess Launch(string project, params (string Name, string Value)[] settings) =>
        Launch(["dotnet", Repository.Program(project)], settings);

    /// <summary>Starts any command with the deployment's settings.</summary>
    public ServiceProcess Launch(string[] command, params (string Name, string Value)[] settings)
    {
        var process = new ServiceProcess(command, _settings.Concat(settings.ToDictionary()));
        _processes.Enqueue(process);
        return process;
    }

    /// <summary>A connection to its PostgreSQL database, to look behind the API.</summary>
    public async Task<NpgsqlConnection> ConnectAsync()
    {
        var connection = new NpgsqlConnection($"{ConnectionString};Pooling=false;Command Timeout=0");
        await connection.OpenAsync();
        return connection;
    }

    /// <returns>The first value that the statement gives.</returns>
    public async Task<object?> SqlAsync(string sql)
    {
        await using var connection = await ConnectAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        return await command.ExecuteScalarAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(_processes.Select(process => process.DisposeAsync().AsTask()));
        _folder.Delete(recursive: true);
    }
}
