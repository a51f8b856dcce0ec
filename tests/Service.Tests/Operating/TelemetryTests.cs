using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;

namespace Deblur.Service.Tests.Operating;

[Collection(nameof(Services))]
public class TelemetryTests(Services services)
{
    private readonly string _traceId = ActivityTraceId.CreateRandom().ToHexString();

    private (string, string) TraceParent => ("traceparent", $"00-{_traceId}-{ActivitySpanId.CreateRandom()}-01");

    [Theory, BothStores]
    public async Task Metrics_show_the_queue_the_outcomes_and_the_durations(Store store)
    {
        var service = await services.OnAsync(store);
        var client = service.NewOwner();
        await client.RunAsync(Jobs.Quick);
        Dictionary<string, double> before;
        JobState job;
        await using (await service.OccupyAsync())
        {
            job = await client.SubmitAsync(Jobs.Quick);
            before = await ScrapeAsync(service);
        }

        job = await client.EndOfAsync(job);
        var after = await ScrapeAsync(service);

        Assert.Equal((1, 1, 0), (before["deblur_queue_length"], before["deblur_jobs_running"], after["deblur_queue_length"]));
        Assert.True(before["deblur_queue_oldest_age_seconds"] > 0 && after["deblur_queue_oldest_age_seconds"] == 0);
        Assert.Equal(1, Growth("deblur_jobs_total{method=\"auto\",outcome=\"deblurred\"}"));
        Assert.Equal(1, Growth("deblur_job_duration_seconds_bucket{method=\"auto\",le=\"600\"}"));
        Assert.Equal(job.Seconds, Growth("deblur_job_duration_seconds_sum{method=\"auto\"}"), 5e-7);
        var version = (string?)(await service.Stranger.GetAsync("/v1/version")).Expect(OK).Json["version"];
        Assert.Equal(typeof(Deblurrer).Assembly.GetName().Version!.ToString(3), version);
        Assert.Equal(1, after[$"deblur_build_info{{version=\"{version}\"}}"]);

        double Growth(string series) => after[series] - before[series];
    }

    [Theory, BothStores]
    public async Task Logs_are_json_and_carry_the_requests_trace_to_the_worker(Store store)
    {
        var service = await services.OnAsync(store);

        var client = service.NewOwner();
        var (job, usage) = ((await client.PostAsync(Jobs.Quick, TraceParent)).Job, await client.UsageAsync());

        await Eventually.TrueAsync(() => service.Deployment.Log.Contains($"Job {job.Id} ended"));
        var lines = service.Deployment.Log.Split('\n').Where(line => line.Contains(job.Id)).Select(line => JsonNode.Parse(line)!).ToList();
        Assert.Equal(3, lines.Count);
        Assert.All(lines, line =>
            Assert.Equal((job.Id, _traceId), ((string?)line["State"]!["JobId"], (string?)line["Scopes"]![0]!["TraceId"])));
        Assert.All(lines, line => Assert.Equal((string?)usage["owner"], (string?)line["State"]!["Owner"]));
    }

    [Fact]
    public async Task One_trace_follows_a_job_from_the_request_to_the_worker()
    {
        await using var collector = await LoopbackServer.StartAsync();
        await using var service = await Deployment.OnPostgresAsync(
            services.Postgres,
            ("Auth__Keys__alice", "her-key"),
            ("OTEL_BSP_SCHEDULE_DELAY", "100"));
        service.Launch(
            "Worker",
            ("OTEL_EXPORTER_OTLP_TRACES_ENDPOINT", $"{collector.Url}/spans"),
            ("OTEL_EXPORTER_OTLP_TRACES_PROTOCOL", "http/protobuf"));
        var api = await service.StartApiAsync(
            ("OTEL_EXPORTER_OTLP_ENDPOINT", collector.Url), ("OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf"));

        var job = (await new ApiClient(api.Url, "her-key").PostAsync(Jobs.Quick, TraceParent, ApiClient.Wait)).Job;
        await new ApiClient(api.Url).GetAsync(job.Link("original"), TraceParent);

        await Eventually.TrueAsync(() =>
            Exported("deblur-api", job.Id) && Exported("deblur-worker", job.Id) && Exported("deblur-api", "/original"));
        Assert.True(Exported("deblur-api", "key:alice") && Exported("deblur-worker", "key:alice"));
        Assert.Equal(["/spans", "/v1/traces"], collector.Requests.Select(export => export.Path).Distinct().Order());
        Assert.DoesNotContain(collector.Requests, export => export.Text.Contains(job.Link("self").Split('.')[^1]));

        bool Exported(string source, string text) => collector.Requests.Any(export =>
            export.Text.Contains(source)
            && export.Text.Contains(text)
            && export.Body.AsSpan().IndexOf(Convert.FromHexString(_traceId)) >= 0);
    }

    private static async Task<Dictionary<string, double>> ScrapeAsync(RunningService service) =>
        (await service.Admin.GetAsync("/metrics")).Expect(OK).Text.Split('\n')
            .Where(line => line.StartsWith("deblur_", StringComparison.Ordinal))
            .Select(line => line.Split(' '))
            .ToDictionary(sample => sample[0], sample => double.Parse(sample[1], CultureInfo.InvariantCulture));
}
