using System.Text.Json.Nodes;

namespace Deblur.Service.Tests.Deploy;

/// <summary>A real Prometheus, set up as its operator would from the chart's ServiceMonitor and PrometheusRule.</summary>
internal sealed class PrometheusServer(ApiClient client)
{
    /// <summary>It runs, and keeps its files, for as long as <paramref name="service"/> does.</summary>
    public static async Task<PrometheusServer> StartAsync(Deployment service, Chart chart, Uri api, string key)
    {
        var (monitor, metadata) = (chart.Find("ServiceMonitor")["spec"]!, chart.Find("Service")["metadata"]!);
        var (settings, rules) = (Path.Combine(service.DataDirectory, "prometheus.yaml"), Path.Combine(service.DataDirectory, "rules.yaml"));
        await File.WriteAllTextAsync(rules, chart.Find("PrometheusRule")["spec"]!.ToJsonString());
        await File.WriteAllTextAsync(settings, $$"""
            global: { scrape_interval: 1s, evaluation_interval: 1s }
            rule_files: [rules.yaml]
            scrape_configs:
              - job_name: {{metadata["labels"]![(string)monitor["jobLabel"]!]}}
                metrics_path: {{monitor["endpoints"]![0]!["path"]}}
                authorization: { credentials: {{key}} }
                static_configs:
                  - targets: ["{{api.Authority}}"]
                    labels: { namespace: {{Chart.Namespace}}, service: {{metadata["name"]}} }
            """);
        var address = $"127.0.0.1:{PostgresServer.FreePort()}";
        string[] flags = [$"--config.file={settings}", $"--storage.tsdb.path={service.DataDirectory}/series"];
        await service.Launch(["prometheus", $"--web.listen-address={address}", .. flags]).LoggedAsync("Server is ready");
        return new PrometheusServer(new ApiClient(new Uri($"http://{address}")));
    }

    /// <returns>The value of each series that the query gives now, as Prometheus writes it.</returns>
    public async Task<string[]> QueryAsync(string query) =>
    [
        .. (await client.GetAsync($"/api/v1/query?query={Uri.EscapeDataString(query)}")).Expect(OK).Json["data"]!["result"]!.AsArray()
            .Select(series => (string)series!["value"]![1]!),
    ];

    /// <summary>Waits until the query gives a number.</summary>
    public Task AnswersAsync(string query) =>
        Eventually.TrueAsync(async () => (await QueryAsync(query)).Any(value => value != "NaN"), $"there is data for {query}");

    public async Task<JsonArray> RulesAsync() => (await client.GetAsync("/api/v1/rules")).Json["data"]!["groups"]![0]!["rules"]!.AsArray();
}
