using Deblur.Api.Access;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Pictures;
using Deblur.Infrastructure.Queue;
using Deblur.Infrastructure.Storage;
using Hangfire;
using Prometheus;
using Prom = Prometheus.Metrics;

namespace Deblur.Api.Operations;

/// <summary>Prometheus metrics and Hangfire's dashboard.</summary>
internal static class OperatorRoutes
{
    public const string DashboardPath = "/hangfire";

    public static void MapOperations(this WebApplication app)
    {
        Prom.SuppressDefaultMetrics(new() { SuppressDebugMetrics = true, SuppressEventCounters = true });
        Prom.ConfigureMeterAdapter(meters => meters.InstrumentFilterPredicate = meter => meter.Name == "http.server.request.duration");
        var operators = app.MapGroup("").RequireAuthorization(Policies.Operator);
        operators.MapGet("/metrics", SendMetricsAsync).ExcludeFromDescription();
        operators.MapHangfireDashboard(DashboardPath, new DashboardOptions
        {
            Authorization = [],
            IsReadOnlyFunc = _ => true,
            DisplayStorageConnectionString = false,
            DashboardTitle = "Deblur",
        });
    }

    private static async Task SendMetricsAsync(HttpResponse response, Database database, CancellationToken aborted)
    {
        var service = Describe(await QueueFigures.ReadAsync(database, aborted));
        Prom.WithCustomRegistry(service)
            .CreateGauge("deblur_objects_undeletable", "Objects of erased jobs that the object store does not delete.")
            .Set(response.HttpContext.RequestServices.GetService<ObjectSweeper>()?.Undeletable ?? 0);
        response.ContentType = PrometheusConstants.TextContentTypeWithVersionAndEncoding;
        await service.CollectAndExportAsTextAsync(response.Body, aborted);
        await Prom.DefaultRegistry.CollectAndExportAsTextAsync(response.Body, aborted);
    }

    private static CollectorRegistry Describe(QueueFigures figures)
    {
        var registry = Prom.NewCustomRegistry();
        var metrics = Prom.WithCustomRegistry(registry);
        metrics.CreateGauge("deblur_build_info", "Always 1, with this API's version.", "version")
            .WithLabels(ServiceVersion.Current.Version).Set(1);
        metrics.CreateGauge("deblur_queue_length", "Jobs that wait for a worker.").Set(figures.Queued);
        metrics.CreateGauge("deblur_queue_oldest_age_seconds", "The age of the oldest queued job.").Set(figures.OldestQueued.TotalSeconds);
        metrics.CreateGauge("deblur_jobs_running", "Jobs that a worker holds.").Set(figures.Running);
        var ended = metrics.CreateCounter("deblur_jobs_total", "Jobs that have ended.", "method", "outcome");
        var durations = metrics.CreateHistogram(
            "deblur_job_duration_seconds",
            "Compute time of jobs that succeeded.",
            ["method"],
            new() { Buckets = [.. JobTotal.BucketSeconds] });
        foreach (var total in figures.Totals)
        {
            ended.WithLabels(total.Method, total.Outcome).Inc(total.Count);
            if (total.Seconds > 0)
            {
                // The mean of a bucket lies in that bucket, so both the counts and the sum come out right.
                durations.WithLabels(total.Method).Observe(total.Seconds / total.Count, total.Count);
            }
        }

        return registry;
    }
}
