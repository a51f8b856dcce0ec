using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Deblur.Infrastructure.Buckets;

/// <summary>With a bucket, a process is ready only while that answers too.</summary>
internal sealed class BucketHealth(Bucket bucket) : IHealthCheck
{
    public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken)
    {
        await bucket.PingAsync(cancellationToken);
        return HealthCheckResult.Healthy();
    }
}
