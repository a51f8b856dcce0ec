using System.Net;
using System.Net.Sockets;
using Npgsql;

namespace Deblur.Harness;

/// <summary>A PostgreSQL server of our own, in a temporary folder and on a free loopback port.</summary>
public sealed class PostgresServer : IAsyncDisposable
{
    /// <summary>Of the user <c>guarded</c>, who alone is asked for one.</summary>
    public const string Password = "a-password-for-tests";

    private readonly string _folder = Path.Combine(Path.GetTempPath(), $"deblur-postgres-{Guid.NewGuid():N}");
    private readonly bool _durable;

    private PostgresServer(bool durable) => _durable = durable;

    public int Port { get; } = FreePort();

    /// <summary>The processor time of the server and of every process that it has started. Linux only.</summary>
    public TimeSpan ProcessorTime
    {
        get
        {
            var server = File.ReadLines(Path.Combine(_folder, "postmaster.pid")).First();
            var children = File.ReadAllText($"/proc/{server}/task/{server}/children").Split(' ', StringSplitOptions.RemoveEmptyEntries);

            // Fields 14 to 17 are its own and its ended children's, in hundredths of a second.
            var ticks = children.Append(server).SelectMany(id => File.ReadAllText($"/proc/{id}/stat").Split(' ')[13..17]).Sum(long.Parse);
            return TimeSpan.FromSeconds(ticks / 100.0);
        }
    }

    /// <param name="durable">Whether commits wait for the disk, as they do in production.</param>
    public static async Task<PostgresServer> CreateAsync(bool durable = false)
    {
        var server = new PostgresServer(durable);
        await RunAsync("initdb", "-D", server._folder, "-U", "deblur", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync");
        var rules = Path.Combine(server._folder, "pg_hba.conf");
        await File.WriteAllTextAsync(rules, "host all guarded 127.0.0.1/32 scram-sha-256\nhost all all 127.0.0.1/32 trust\n");
        await server.StartAsync();
        await server.SqlAsync($"CREATE USER guarded PASSWORD '{Password}'");
        return server;
    }

    /// <summary>A loopback port that nothing listens on just now.</summary>
    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    public string ConnectionString(string database) => $"Host=127.0.0.1;Port={Port};Username=deblur;Database={database}";

    /// <returns>The connection string of a new, empty database.</returns>
    public async Task<string> CreateDatabaseAsync()
    {
        var name = $"deblur_{Guid.NewGuid():N}";
        await SqlAsync($"CREATE DATABASE {name}");
        return ConnectionString(name);
    }

    public Task StartAsync() => RunAsync(
        "pg_ctl", "start", "-w", "-D", _folder, "-l", Path.Combine(_folder, "log"),
        "-o", $"-p {Port} -c listen_addresses=127.0.0.1 -c unix_socket_directories='' -c max_connections=300 -c fsync={_durable}");

    /// <summary>Stops as in a crash: connections break, and the next start recovers from the log.</summary>
    public Task StopAsync() => RunAsync("pg_ctl", "stop", "-w", "-D", _folder, "-m", "immediate");

    /// <summary>Stops as for maintenance: each connection is told so, and new ones are refused meanwhile.</summary>
    public Task ShutDownAsync() => RunAsync("pg_ctl", "stop", "-w", "-D", _folder, "-m", "fast");

    public async ValueTask DisposeAsync()
    {
        if (File.Exists(Path.Combine(_folder, "postmaster.pid")))
        {
            await StopAsync();
        }

        Directory.Delete(_folder, recursive: true);
    }

    private async Task SqlAsync(string sql)
    {
        await using var connection = new NpgsqlConnection($"{ConnectionString("postgres")};Pooling=false");
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        await command.ExecuteNonQueryAsync();
    }

    // PostgreSQL refuses to run as root.
    private static Task<string> RunAsync(string tool, params string[] arguments) =>
        Environment.IsPrivilegedProcess
            ? Command.RunAsync(["runuser", "-u", "postgres", "--", Find(tool), .. arguments])
            : Command.RunAsync([Find(tool), .. arguments]);

    // Debian keeps the server's programs off the path.
    private static string Find(string tool) =>
        (Directory.Exists("/usr/lib/postgresql") ? Directory.GetDirectories("/usr/lib/postgresql") : [])
            .Select(version => Path.Combine(version, "bin", tool))
            .Where(File.Exists)
            .Max() ?? tool;
}
