using Deblur.Infrastructure.Buckets;
using Microsoft.Data.Sqlite;
using Npgsql;
using static SQLitePCL.raw;

namespace Deblur.Infrastructure.Storage;

/// <summary>Tells a database or bucket that is away, which waiting cures, from a fault of ours.</summary>
internal static class Outage
{
    private const string IdleInTransactionTimeout = "25P03";
    private const string NoSuitableHost = "No suitable host";

    public static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(1);

    private static readonly string[] PoolersRefusals =
        ["authentication failed", "no such user", "no such database", "login rejected", "SSL required", "unsupported startup parameter"];

    public static bool Caused(Exception? fault) => fault switch
    {
        null => false,
        BucketAwayException => true,
        // A pooler gives this one code both when it has lost the server and when it turns us away.
        PostgresException { SqlState: PostgresErrorCodes.ProtocolViolation } answer =>
            !PoolersRefusals.Any(words => answer.MessageText.Contains(words, StringComparison.OrdinalIgnoreCase)),
        PostgresException refusal => refusal.IsTransient || refusal.SqlState
            is IdleInTransactionTimeout
            or PostgresErrorCodes.ReadOnlySqlTransaction
            // A statement timeout on a server that is overloaded, or an operator's cancel.
            or PostgresErrorCodes.QueryCanceled,
        // With several hosts, Npgsql gives each one's fault, or none where it remembers that all are down or are standbys.
        NpgsqlException { InnerException: AggregateException hosts } => hosts.InnerExceptions.Any(Caused),
        NpgsqlException broken => broken.IsTransient || broken.Message.StartsWith(NoSuitableHost, StringComparison.Ordinal),
        System.Net.Sockets.SocketException => true,
        SqliteException refusal => refusal.SqliteErrorCode is SQLITE_BUSY or SQLITE_LOCKED or SQLITE_FULL,
        _ => Caused(fault.InnerException),
    };

    /// <summary>Repeats <paramref name="work"/> until the outage is over. It must be safe to do twice.</summary>
    public static async Task<T> RideOutAsync<T>(Func<Task<T>> work, CancellationToken giveUp)
    {
        while (true)
        {
            try
            {
                return await work();
            }
            catch (Exception fault) when (Caused(fault))
            {
                await Task.Delay(RetryPause, giveUp);
            }
        }
    }
}
