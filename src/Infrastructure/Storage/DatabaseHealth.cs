using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Deblur.Infrastructure.Storage;

/// <summary>A process is ready while its database answers.</summary>
internal sealed class DatabaseHealth(Database database, DatabaseSetup setup) : IHealthCheck
{
    public static readonly TimeSpan Timeout = TimeSpan.FromSeconds(5);

    public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken)
    {
        if (!setup.Done.IsCompleted)
        {
            return HealthCheckResult.Unhealthy();
        }

        await using var db = database.Open();
        await db.Database.ExecuteSqlRawAsync("SELECT 1", cancellationToken);
        return HealthCheckResult.Healthy();
    }
}
