using Deblur.Infrastructure.Jobs;
using Hangfire;
using Hangfire.PostgreSql;
using Hangfire.PostgreSql.Factories;
using Hangfire.States;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Storage;
using Npgsql;

namespace Deblur.Infrastructure.Storage.Postgres;

/// <summary>PostgreSQL, which is all that APIs and workers share.</summary>
internal sealed class PostgresDatabase : Database
{
    private const string ChangeChannel = "deblur_jobs";
    private const string TicketSchema = "hangfire";
    private const int MigrationLock = 0x44424C30;
    private const int OwnerLocks = 0x44424C31;
    private const int KeepAliveSeconds = 10;

    // On a busy machine, a new process can spend seconds compiling between two statements.
    private static readonly TimeSpan LeastIdleLimit = TimeSpan.FromSeconds(15);

    private readonly JobChanges _changes;
    private readonly TimeSpan _idleLimit;
    private readonly string _pooled;
    private readonly string _dedicated;
    private readonly DbContextOptions _options;

    public PostgresDatabase(StorageSettings storage, JobsSettings jobs, JobChanges changes, ILoggerFactory loggers)
    {
        (_changes, _idleLimit) = (changes, jobs.Lease > LeastIdleLimit ? jobs.Lease : LeastIdleLimit);
        var connection = PostgresConnection.WithDefaults(storage.Postgres!);
        Location = $"PostgreSQL at {connection.Host}:{connection.Port}/{connection.Database}";
        MostStoresAtOnce = Math.Max(1, connection.MaxPoolSize / 2);

        // Hangfire copies the string of an open connection to listen on, and would otherwise get it without the password.
        connection.PersistSecurityInfo = true;
        _pooled = connection.ToString();
        _dedicated = new NpgsqlConnectionStringBuilder(_pooled) { Pooling = false, KeepAlive = KeepAliveSeconds }.ToString();
        _options = Finish(new DbContextOptionsBuilder().UseNpgsql(_pooled), loggers);
    }

    public override string Location { get; }

    public override bool IsExclusive => false;

    /// <summary>Half of the pool, which leaves the rest to reads and the readiness check.</summary>
    public override int MostStoresAtOnce { get; }

    public override DeblurContext Open() => new PostgresContext(_options);

    public override async Task MigrateAsync()
    {
        await using var db = Open();
        await CreateIfMissingAsync(db.GetService<IRelationalDatabaseCreator>());

        // The lock ends with the connection, so a process that is killed does not keep it.
        await using var connection = new NpgsqlConnection(_dedicated);
        await connection.OpenAsync();
        await using var takeLock = new NpgsqlCommand($"SELECT pg_advisory_lock({MigrationLock})", connection) { CommandTimeout = 0 };
        await takeLock.ExecuteNonQueryAsync();
        if ((await db.Database.GetPendingMigrationsAsync()).Any())
        {
            db.Database.SetCommandTimeout(0);
            await db.Database.MigrateAsync();
        }

        PostgreSqlObjectsInstaller.Install(connection, TicketSchema);
    }

    public override JobStorage CreateTicketStorage()
    {
        var options = new PostgreSqlStorageOptions
        {
            SchemaName = TicketSchema,
            PrepareSchemaIfNecessary = false,
            EnableLongPolling = true,
            QueuePollInterval = TimeSpan.FromSeconds(1),
            UseSlidingInvisibilityTimeout = true,
            InvisibilityTimeout = TimeSpan.FromMinutes(1),
            // A killed worker's lock stays until this has passed, and whoever waits for it runs no job. A ticket used twice does no harm.
            DistributedLockTimeout = TimeSpan.FromSeconds(5),
        };
        var storage = new PostgreSqlStorage(new NpgsqlConnectionFactory(_pooled, options), options)
        {
            JobExpirationTimeout = TicketHistory,
        };
        storage.QueueProviders.Add(new SingleFileQueue(storage.QueueProviders.Single()), [EnqueuedState.DefaultQueue]);
        return storage;
    }

    public override async Task<IDbContextTransaction> BeginAsync(DeblurContext db)
    {
        // A process that freezes inside a transaction must not keep its rows locked.
        var transaction = await base.BeginAsync(db);
        var limit = $"{(int)_idleLimit.TotalMilliseconds}";
        await db.Database.ExecuteSqlAsync($"SELECT set_config('idle_in_transaction_session_timeout', {limit}, true)");
        return transaction;
    }

    public override Task LockOwnerAsync(DeblurContext db, string owner) =>
        db.Database.ExecuteSqlAsync($"SELECT pg_advisory_xact_lock({OwnerLocks}, hashtext({owner}))");

    public override async Task AnnounceAsync(Guid jobId)
    {
        try
        {
            await using var db = Open();
            await db.Database.ExecuteSqlAsync($"SELECT pg_notify({ChangeChannel}, {jobId.ToString()})");
        }
        catch (Exception fault) when (Outage.Caused(fault))
        {
            // The change itself is committed, and watchers look again by themselves.
        }
    }

    public override async Task ListenAsync(CancellationToken stopping)
    {
        await using var connection = new NpgsqlConnection(_dedicated);
        connection.Notification += (_, notice) => _changes.Raise(Guid.Parse(notice.Payload));
        await connection.OpenAsync(stopping);
        await using var listen = new NpgsqlCommand($"LISTEN {ChangeChannel}", connection);
        await listen.ExecuteNonQueryAsync(stopping);

        // Whatever was announced while nobody listened is lost.
        _changes.RaiseAll();
        while (true)
        {
            await connection.WaitAsync(stopping);
        }
    }

    private static async Task CreateIfMissingAsync(IRelationalDatabaseCreator creator)
    {
        try
        {
            if (!await creator.ExistsAsync())
            {
                await creator.CreateAsync();
            }
        }
        catch (PostgresException fault) when (fault.SqlState is PostgresErrorCodes.DuplicateDatabase or PostgresErrorCodes.UniqueViolation)
        {
            // Another process was quicker.
        }
    }
}
