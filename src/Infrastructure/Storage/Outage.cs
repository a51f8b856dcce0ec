using Microsoft.Data.Sqlite;
using Npgsql;
using static SQLitePCL.raw;

namespace Deblur.Infrastructure.Storage;

/// <summary>Tells a database that is away, which waiting cures, from a fault of ours.</summary>
internal static class Outage
{
    private const string IdleInTransactionTimeout = "25P03";

    public static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(1);

    public static bool Caused(Exception? fault) => fault switch
    {
        null => false,
        PostgresException refusal => refusal.IsTransient || refusal.SqlState
            is IdleInTransactionTimeout
            or PostgresErrorCodes.ReadOnlySqlTransaction
            // What a pooler answers when it has lost the server.
            or PostgresErrorCodes.ProtocolViolation
            // A statement timeout on a server that is overloaded, or an operator's cancel.
            or PostgresErrorCodes.QueryCanceled,
        NpgsqlException broken => broken.IsTransient,
        System.Net.Sockets.SocketException => true,
        SqliteException refusal => refusal.SqliteErrorCode is SQLITE_BUSY or SQLITE_LOCKED or SQLITE_FULL,
        _ => Caused(fault.InnerException),
    };

    /// <summary>Repeats <paramref name="work"/> until the database is back. It must be safe to do twice.</summary>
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
