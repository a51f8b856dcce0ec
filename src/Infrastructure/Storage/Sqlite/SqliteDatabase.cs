using System.Data.Common;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Settings;
using Hangfire;
using Hangfire.InMemory;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore.Diagnostics;

namespace Deblur.Infrastructure.Storage.Sqlite;

/// <summary>The embedded default: one file, used by one process. Tickets are in memory, and the reconciler issues them again.</summary>
internal sealed class SqliteDatabase : Database, IDisposable
{
    private readonly JobChanges _changes;
    private readonly FileStream _lock;
    private readonly DbContextOptions _options;
    private bool _scrubOwed = true;

    public SqliteDatabase(StorageSettings settings, JobChanges changes, ILoggerFactory loggers)
    {
        _changes = changes;
        _lock = Lock(settings.DataDirectory);
        Location = Path.Combine(settings.DataDirectory, "deblur.db");
        var connection = new SqliteConnectionStringBuilder { DataSource = Location, ForeignKeys = true };
        _options = Finish(new DbContextOptionsBuilder().UseSqlite(connection.ToString()).AddInterceptors(new Pragmas()), loggers);
    }

    public override string Location { get; }

    public override bool IsExclusive => true;

    // A second writer would only block a thread.
    public override int MostStoresAtOnce => 1;

    public override DeblurContext Open() => new SqliteContext(_options);

    public override async Task MigrateAsync()
    {
        await using var db = Open();

        // Vacuuming gives erased jobs' space back. EF's lock is a row, which would outlive a kill during a migration.
        await db.Database.ExecuteSqlRawAsync(
            "PRAGMA auto_vacuum = FULL; PRAGMA journal_mode = WAL; DROP TABLE IF EXISTS __EFMigrationsLock");
        if ((await db.Database.GetPendingMigrationsAsync()).Any())
        {
            await db.Database.MigrateAsync();
        }
    }

    public override JobStorage CreateTicketStorage() =>
        new InMemoryStorage(new InMemoryStorageOptions { MaxExpirationTime = TicketHistory });

    // SQLite has one writer at a time.
    public override Task LockOwnerAsync(DeblurContext db, string owner) => Task.CompletedTask;

    // Erasing overwrites the pages in the file, but the write-ahead log still has them as they were first written.
    public override async Task ScrubAsync()
    {
        _scrubOwed = false;
        try
        {
            await using var db = Open();
            var busy = await db.Database.SqlQueryRaw<int>("PRAGMA wal_checkpoint(TRUNCATE)").ToListAsync();
            _scrubOwed |= busy is not [0];
        }
        catch (SqliteException fault) when (Outage.Caused(fault))
        {
            _scrubOwed = true;
        }
    }

    public override Task FinishScrubbingAsync() => _scrubOwed ? ScrubAsync() : Task.CompletedTask;

    public override Task AnnounceAsync(Guid jobId)
    {
        _changes.Raise(jobId);
        return Task.CompletedTask;
    }

    public override Task ListenAsync(CancellationToken stopping) => Task.Delay(Timeout.Infinite, stopping);

    public void Dispose()
    {
        // Closing the last connection folds the write-ahead log into the file.
        SqliteConnection.ClearAllPools();
        _lock.Dispose();
    }

    private static FileStream Lock(string directory)
    {
        try
        {
            _ = OperatingSystem.IsWindows()
                ? Directory.CreateDirectory(directory)
                : Directory.CreateDirectory(directory, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
            return File.Open(Path.Combine(directory, "deblur.lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new SettingsException(
                $"Deblur__DataDirectory is '{directory}', and must be a writable folder that no other Deblur is using. {fault.Message}");
        }
    }

    private sealed class Pragmas : DbConnectionInterceptor
    {
        public override async Task ConnectionOpenedAsync(
            DbConnection connection, ConnectionEndEventData eventData, CancellationToken cancellationToken = default)
        {
            // The driver's own wait for a busy database sleeps 150 ms at a time. An erased picture is overwritten.
            await using var command = connection.CreateCommand();
            command.CommandText = "PRAGMA busy_timeout = 5000; PRAGMA secure_delete = ON; PRAGMA journal_size_limit = 16000000";
            await command.ExecuteNonQueryAsync(cancellationToken);
        }
    }
}
