using System.Data.Common;
using Deblur.Infrastructure.Settings;
using Npgsql;

namespace Deblur.Infrastructure.Storage.Postgres;

/// <summary>The operator's connection string, with our defaults for what it leaves out.</summary>
internal static class PostgresConnection
{
    public static NpgsqlConnectionStringBuilder WithDefaults(string given)
    {
        // Npgsql's pool of 100 would let one process take all of PostgreSQL's 100, and its probe for Kerberos prints errors.
        var connection = new NpgsqlConnectionStringBuilder
        {
            MaxPoolSize = 10,
            Timeout = 10,
            ApplicationName = "deblur",
            GssEncryptionMode = GssEncryptionMode.Disable,
            // A worker that took a host for dead for longer than the others did would lose its leases.
            HostRecheckSeconds = 1,
        };
        try
        {
            var parts = new DbConnectionStringBuilder { ConnectionString = given };
            foreach (string key in parts.Keys)
            {
                connection[key] = parts[key];
            }
        }
        catch (ArgumentException)
        {
            throw Malformed();
        }

        // Of several hosts, Npgsql would settle for a standby, which takes no writes.
        if (connection.Host?.Contains(',') == true)
        {
            connection.TargetSessionAttributes ??= "primary";
        }

        return string.IsNullOrEmpty(connection.Host) ? throw Malformed() : connection;
    }

    // The value holds a password, so neither it nor the parser's message is shown.
    private static SettingsException Malformed() =>
        new("ConnectionStrings__Postgres cannot be read. Write it as Host=…;Port=5432;Database=…;Username=…;Password=…");
}
