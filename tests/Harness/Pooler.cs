using System.Diagnostics;
using Npgsql;

namespace Deblur.Harness;

/// <summary>A PgBouncer in front of a <see cref="PostgresServer"/>, which asks for <see cref="PostgresServer.Password"/>.</summary>
public sealed class Pooler : IAsyncDisposable
{
    private const string DebiansPlace = "/usr/sbin/pgbouncer";

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("deblur-pooler-");
    private readonly int _port = PostgresServer.FreePort();
    private readonly Process _process;

    private Pooler(PostgresServer server)
    {
        var (users, settings) = (Path.Combine(_folder.FullName, "users"), Path.Combine(_folder.FullName, "pgbouncer.ini"));
        File.WriteAllText(users, $"\"deblur\" \"{PostgresServer.Password}\"\n");
        File.WriteAllText(settings, $"""
            [databases]
            * = host=127.0.0.1 port={server.Port}
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {_port}
            unix_socket_dir =
            auth_type = scram-sha-256
            auth_file = {users}
            """);
        if (!OperatingSystem.IsWindows())
        {
            _folder.UnixFileMode |= UnixFileMode.OtherExecute;
        }

        // It refuses to run as root.
        string[] user = Environment.IsPrivilegedProcess ? ["--user", "postgres"] : [];
        _process = Process.Start(File.Exists(DebiansPlace) ? DebiansPlace : "pgbouncer", ["--quiet", .. user, settings]);
    }

    public static async Task<Pooler> StartAsync(PostgresServer server)
    {
        var pooler = new Pooler(server);
        await Eventually.TrueAsync(pooler.AnswersAsync, "PgBouncer answers");
        return pooler;
    }

    public string ConnectionString(string password) => $"Host=127.0.0.1;Port={_port};Username=deblur;Database=postgres;Password={password}";

    public async ValueTask DisposeAsync()
    {
        _process.Kill();
        await _process.WaitForExitAsync();
        _process.Dispose();
        _folder.Delete(recursive: true);
    }

    private async Task<bool> AnswersAsync()
    {
        try
        {
            await using var connection = new NpgsqlConnection($"{ConnectionString(PostgresServer.Password)};Pooling=false");
            await connection.OpenAsync();
            return true;
        }
        catch (NpgsqlException) when (!_process.HasExited)
        {
            return false;
        }
    }
}
