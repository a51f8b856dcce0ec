using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Deblur.Service.Tests.Deploy;

/// <summary>The nearest to a cluster that runs without one: real processes with the chart's environment, and a real Prometheus.</summary>
[Collection(nameof(Outages))]
public sealed partial class RenderedServiceTests(Services services)
{
    private const string Key = "her-key";

    [Fact]
    public async Task The_charts_processes_run_jobs_and_every_query_of_keda_the_alerts_and_the_dashboard_finds_data()
    {
        var (chart, store) = (await Chart.RenderAsync(Chart.Everything), await services.ObjectStoreAsync());
        var secrets = new Dictionary<string, Dictionary<string, string>>
        {
            ["deblur-storage"] = store.Settings(ObjectStoreServer.NewBucketName())
                .Append(("ConnectionStrings__Postgres", await services.Postgres.CreateDatabaseAsync())).ToDictionary(),
            ["deblur-access"] = new() { ["Auth__Keys__alice"] = Key, ["Auth__AdminKey"] = "the-admin-key" },
        };
        Assert.DoesNotContain("Auth__AdminKey", chart.EnvironmentOf("worker", secrets).Keys);
        await using var service = Deployment.Embedded();
        var api = await StartAsync(service, "Api", chart, secrets);
        var credentials = chart.Find("ServiceMonitor")["spec"]!["endpoints"]![0]!["authorization"]!["credentials"]!;
        var adminKey = secrets[(string)credentials["name"]!][(string)credentials["key"]!];
        var prometheus = await PrometheusServer.StartAsync(service, chart, api.Url, adminKey);
        var client = new ApiClient(api.Url, Key);

        JobState[] jobs = [await client.SubmitAsync(Jobs.Quick), await client.SubmitAsync(Form.Of(Jobs.Picture(256, 256)[..400]))];
        var worker = await StartAfterKedaAsksAsync();
        Assert.Equal(["succeeded", "failed"], (await Task.WhenAll(jobs.Select(client.EndOfAsync))).Select(job => job.Status));
        await worker.LoggedAsync("jobs at once, on 1 cores and in 1385 MB");
        Assert.DoesNotContain("There is no setting", service.Log);

        // A rate needs a series that has been scraped, and that then grows.
        await client.ListAsync();
        await prometheus.AnswersAsync("deblur_job_duration_seconds_count");
        await prometheus.AnswersAsync(
            "microsoft_aspnetcore_hosting_http_server_request_duration_count{http_route=~'/v1/jobs/?', http_request_method='GET'}");
        await client.ListAsync();
        (await client.RunAsync(Jobs.Quick)).Succeeded();
        await CauseServerErrorsAsync(client, store);
        await Task.WhenAll(DashboardQueries(chart).Select(prometheus.AnswersAsync));

        // A rule that is quiet gives nothing, as one with a misspelt name would. So each of its selectors is asked for by itself.
        await Eventually.TrueAsync(async () => (await prometheus.RulesAsync()).All(rule => (string?)rule!["health"] == "ok"));
        foreach (var rule in await prometheus.RulesAsync())
        {
            var selectors = Selector().Matches((string)rule!["query"]!);
            Assert.NotEmpty(selectors);
            await Task.WhenAll(selectors.Select(selector => prometheus.AnswersAsync(selector.Value)));
        }

        async Task<ServiceProcess> StartAfterKedaAsksAsync()
        {
            var query = (string)chart.Find("ScaledObject")["spec"]!["triggers"]![0]!["metadata"]!["query"]!;
            await Eventually.TrueAsync(async () => await prometheus.QueryAsync(query) is ["2"]);
            return await StartAsync(service, "Worker", chart, secrets);
        }
    }

    private static async Task<ServiceProcess> StartAsync(
        Deployment service, string project, Chart chart, Dictionary<string, Dictionary<string, string>> secrets)
    {
        var component = project.ToLowerInvariant();
        var (container, environment) = (chart.Container(component), chart.EnvironmentOf(component, secrets));

        // The one change: a test listens only on loopback, and on a free port.
        Assert.Equal($"http://+:{container["ports"]![0]!["containerPort"]}", environment["ASPNETCORE_URLS"]);
        environment.Remove("ASPNETCORE_URLS");
        var process = await service.Launch(project, [.. environment.Select(setting => (setting.Key, setting.Value))]).ListeningAsync();
        foreach (var probe in new[] { "startupProbe", "livenessProbe", "readinessProbe" })
        {
            var path = (string)container[probe]!["httpGet"]!["path"]!;
            await Eventually.TrueAsync(async () => (await new ApiClient(process.Url).GetAsync(path)).Status == OK, $"{path} answers");
        }

        return process;
    }

    private static async Task CauseServerErrorsAsync(ApiClient client, ObjectStoreServer store)
    {
        await store.KillAsync();
        try
        {
            var answers = await Task.WhenAll(client.PostAsync(Jobs.Quick), client.GetAsync("/health/ready"));
            Assert.All(answers, answer => answer.Expect(ServiceUnavailable));
        }
        finally
        {
            await store.StartAsync();
        }
    }

    // With Grafana's variables filled in.
    private static List<string> DashboardQueries(Chart chart)
    {
        var dashboard = JsonNode.Parse((string)chart.Find("ConfigMap")["data"]!["deblur.json"]!)!;
        var queries = dashboard["panels"]!.AsArray().SelectMany(panel => panel!["targets"]!.AsArray())
            .Select(target => ((string)target!["expr"]!).Replace("$namespace", Chart.Namespace).Replace("$__rate_interval", "5m"))
            .Append(Selector().Match((string)dashboard["templating"]!["list"]![1]!["query"]!).Value)
            .ToList();
        Assert.True(queries.Count > 1);
        return queries;
    }

    [GeneratedRegex(@"\w+\{[^}]*\}")]
    private static partial Regex Selector();
}
