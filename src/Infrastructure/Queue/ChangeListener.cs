using Deblur.Infrastructure.Storage;

namespace Deblur.Infrastructure.Queue;

/// <summary>Keeps the one connection on which an API hears of every job's changes.</summary>
internal sealed class ChangeListener(Database database, DatabaseSetup setup, ILogger<ChangeListener> logger)
    : Chore(setup, Outage.RetryPause, logger)
{
    protected override Task RoundAsync(CancellationToken stopping) => database.ListenAsync(stopping);
}
