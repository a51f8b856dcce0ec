using System.Diagnostics;
using Deblur.Infrastructure.Settings;
using Deblur.Infrastructure.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Deblur.Infrastructure.Warming;

/// <summary>Goes through a part of a job's way, and leaves no job or file behind.</summary>
internal interface IRehearsal
{
    Task RunAsync(byte[] picture, CancellationToken stopping);
}

/// <summary>Rehearses a job before the process is ready, so that no user's job waits for code and queries to be compiled.</summary>
internal sealed class WarmUp(IEnumerable<IRehearsal> rehearsals, ILogger<WarmUp> logger) : BackgroundService, IHealthCheck
{
    private const string Sample = "warm-up.jpg";

    private readonly TaskCompletionSource _done = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Task Done => rehearsals.Any() ? _done.Task : Task.CompletedTask;

    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken) =>
        Task.FromResult(Done.IsCompleted ? HealthCheckResult.Healthy() : HealthCheckResult.Unhealthy());

    protected override async Task ExecuteAsync(CancellationToken stopping)
    {
        if (Done.IsCompleted)
        {
            return;
        }

        try
        {
            var (watch, picture) = (Stopwatch.StartNew(), ReadSample());
            await Task.WhenAll(rehearsals.Select(rehearsal => rehearsal.RunAsync(picture, stopping))).WaitAsync(stopping);
            logger.WarmedUp(watch.Elapsed.TotalSeconds);
        }
        catch (Exception fault) when (!stopping.IsCancellationRequested)
        {
            // Jobs may still work, and those that do not will fail with a reason. An outage is logged by whoever waits it out.
            if (!Outage.Caused(fault))
            {
                logger.WarmUpFailed(fault);
            }
        }

        _done.SetResult();
    }

    private static byte[] ReadSample()
    {
        using var sample = typeof(WarmUp).Assembly.GetManifestResourceStream(Sample)!;
        var bytes = new byte[sample.Length];
        sample.ReadExactly(bytes);
        return bytes;
    }
}

internal static class WarmUpSetup
{
    public static void AddRehearsal<T>(this WebApplicationBuilder builder)
        where T : class, IRehearsal
    {
        if (IsWanted(builder.Configuration))
        {
            builder.Services.AddSingleton<IRehearsal, T>();
        }
    }

    private static bool IsWanted(IConfiguration configuration) => configuration.Switch("Deblur:WarmUp", fallback: true);
}
