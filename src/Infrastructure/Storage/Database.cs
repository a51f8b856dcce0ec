using Deblur.Infrastructure.Jobs;
using Hangfire;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Storage;

namespace Deblur.Infrastructure.Storage;

/// <summary>All that differs between the embedded default and PostgreSQL.</summary>
internal abstract class Database
{
    /// <summary>How long Hangfire shows a ticket that has been used.</summary>
    protected static readonly TimeSpan TicketHistory = TimeSpan.FromMinutes(10);

    /// <summary>Where it is, for the log.</summary>
    public abstract string Location { get; }

    /// <summary>Whether no other process can be using it.</summary>
    public abstract bool IsExclusive { get; }

    /// <summary>How many uploads a process may write at once. Each holds a connection for as long as its files take.</summary>
    public abstract int MostStoresAtOnce { get; }

    /// <summary>A context for one piece of work. It holds a connection only during a statement or a transaction.</summary>
    public abstract DeblurContext Open();

    /// <summary>Creates or upgrades the tables. Processes may do so at the same time.</summary>
    public abstract Task MigrateAsync();

    public abstract JobStorage CreateTicketStorage();

    public virtual Task<IDbContextTransaction> BeginAsync(DeblurContext db) => db.Database.BeginTransactionAsync();

    /// <summary>Makes the owner's other transactions that ask for this wait until this one ends.</summary>
    public abstract Task LockOwnerAsync(DeblurContext db, string owner);

    /// <summary>Removes the traces of what has just been erased, as far as that is in our hands. Call it after the commit.</summary>
    public virtual Task ScrubAsync() => Task.CompletedTask;

    /// <summary>Makes up for a <see cref="ScrubAsync"/> that had to give way, or that a crash prevented.</summary>
    public virtual Task FinishScrubbingAsync() => Task.CompletedTask;

    /// <summary>Tells every process that a job has changed. Call it after the commit.</summary>
    public abstract Task AnnounceAsync(Guid jobId);

    /// <summary>Passes other processes' announcements to this one's <see cref="JobChanges"/>, until the connection breaks.</summary>
    public abstract Task ListenAsync(CancellationToken stopping);

    protected static DbContextOptions Finish(DbContextOptionsBuilder options, ILoggerFactory loggers) => options
        .UseSnakeCaseNamingConvention()
        .UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking)
        .UseLoggerFactory(loggers)
        // Each of these is also thrown, and whoever catches it knows whether it is worth a line.
        .ConfigureWarnings(events => events.Ignore(
            CoreEventId.QueryIterationFailed,
            CoreEventId.SaveChangesFailed,
            RelationalEventId.ExecuteUpdateFailed,
            RelationalEventId.ExecuteDeleteFailed,
            RelationalEventId.NonQueryOperationFailed,
            RelationalEventId.CommandError,
            RelationalEventId.ConnectionError,
            RelationalEventId.TransactionError))
        .Options;
}
