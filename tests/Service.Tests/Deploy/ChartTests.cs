using System.Globalization;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using Deblur.Imaging.Formats;
using Deblur.Infrastructure.Work;
using Deblur.Service.Tests.Queue;

namespace Deblur.Service.Tests.Deploy;

public class ChartTests
{
    private static readonly string[] Components = ["api", "worker"];

    [Fact]
    public async Task The_chart_passes_helms_linter_with_its_defaults_and_with_everything_on()
    {
        Assert.Contains("0 chart(s) failed", await Chart.HelmAsync("lint", "--strict", Chart.Folder));
        Assert.Contains("0 chart(s) failed", await Chart.HelmAsync(["lint", "--strict", Chart.Folder, .. Chart.Everything]));
    }

    [Fact]
    public async Task Each_alert_fires_when_it_should_and_not_before()
    {
        var cases = Path.Combine(Chart.TestFolder, "alerts.test.yaml");
        var rules = (await Chart.RenderAsync(Chart.Everything)).Find("PrometheusRule")["spec"]!["groups"]![0]!["rules"]!.AsArray();

        Assert.Contains("SUCCESS", await Command.RunAsync("promtool", "test", "rules", cases));
        Assert.All(rules, rule => Assert.Contains($"- alertname: {rule!["alert"]}\n", File.ReadAllText(cases)));
    }

    [Fact]
    public async Task By_default_it_needs_no_operator_and_runs_the_images_of_this_version()
    {
        var version = XDocument.Load(Path.Combine(Repository.Root, "Directory.Build.props")).Descendants("Version").Single().Value;

        var chart = await Chart.RenderAsync();

        Assert.Equal(
            ["Deployment", "PodDisruptionBudget", "Service", "ServiceAccount"],
            chart.Manifests.Select(manifest => (string?)manifest["kind"]).Distinct().Order());
        Assert.All(Components, component => Assert.Equal($"deblur-{component}:{version}", (string?)chart.Container(component)["image"]));
        Assert.Equal(2, (int)chart.Find("Deployment", "worker")["spec"]!["replicas"]!);
    }

    [Fact]
    public async Task Each_selector_finds_its_own_pods_and_keda_alone_counts_the_workers()
    {
        var chart = await Chart.RenderAsync(Chart.Everything);
        var (service, workers) = (chart.Find("Service"), chart.Find("Deployment", "worker"));

        Assert.Equal(["api"], PodsOf(service["spec"]!["selector"]!));
        foreach (var kind in new[] { "Deployment", "PodDisruptionBudget" })
        {
            Assert.All(Components, name => Assert.Equal([name], PodsOf(chart.Find(kind, name)["spec"]!["selector"]!["matchLabels"]!)));
        }

        Assert.True(Selects(chart.Find("ServiceMonitor")["spec"]!["selector"]!["matchLabels"]!, service));
        var backend = chart.Find("Ingress")["spec"]!["rules"]![0]!["http"]!["paths"]![0]!["backend"]!["service"]!;
        Assert.Equal((string?)service["metadata"]!["name"], (string?)backend["name"]);
        Assert.Equal((string?)workers["metadata"]!["name"], (string?)chart.Find("ScaledObject")["spec"]!["scaleTargetRef"]!["name"]);
        Assert.Null(workers["spec"]!["replicas"]);

        IEnumerable<string> PodsOf(JsonNode selector) => Components.Where(component => Selects(selector, chart.Pod(component)));
    }

    [Theory]
    [InlineData(1536, 1)]
    [InlineData(4096, 2)]
    [InlineData(6144, 64)]
    public async Task A_workers_limit_holds_its_jobs_and_its_jobs_memory_holds_the_largest_photograph(int mebibytes, int cores)
    {
        var chart = await Chart.RenderAsync("--set", $"worker.memoryMiB={mebibytes},worker.cores={cores}");
        var resources = chart.Container("worker")["resources"]!;
        var worker = new WorkerSettings((int)Number("worker", "Worker__Threads"), 1, Number("worker", "Worker__MemoryBytes"));
        var side = (int)Math.Sqrt(Number("api", "Limits__MaxPixels"));

        Assert.All(["requests", "limits"], kind => Assert.Equal($"{mebibytes}Mi", (string?)resources[kind]!["memory"]));
        Assert.Equal((cores, $"{cores}"), (worker.Threads, (string?)resources["requests"]!["cpu"]));
        Assert.InRange(worker.MemoryBytes, 0, ((long)mebibytes << 20) * 3 / 4);
        PictureHeader[] largest = [new(side, side, PictureFormat.Jpeg), new(side, side, PictureFormat.Raw) { IsDeep = true }];
        Assert.All(largest, header => Assert.InRange(
            new MemoryEstimate(MemoryEstimateTests.JobOn(header) with { UploadedBytes = side * side }, worker).Bytes,
            worker.MemoryBytes / 2,
            worker.MemoryBytes));

        long Number(string component, string setting) => long.Parse(chart.Settings(component)[setting], CultureInfo.InvariantCulture);
    }

    [Theory]
    [InlineData("settings.Auth__Keys__alice=a-key", "is a secret")]
    [InlineData("settings.connectionstrings__postgres=a-password", "is a secret")]
    [InlineData("settings.Worker__MemoryBytes=1", "worker.memoryMiB")]
    [InlineData("worker.memoryMiB=4Gi", "memoryMiB")]
    [InlineData("worker.core=4", "core")]
    [InlineData("monitoring.enabled=false", "needs monitoring.enabled")]
    [InlineData("keda.prometheus=", "needs keda.prometheus")]
    [InlineData("keda.minWorkers=11", "keda.maxWorkers")]
    [InlineData("ingress.host=", "needs ingress.host")]
    public async Task A_wrong_value_is_refused_with_advice(string value, string advice)
    {
        var refusal = await Assert.ThrowsAsync<InvalidOperationException>(() => Chart.RenderAsync([.. Chart.Everything, "--set", value]));

        Assert.Contains(advice, refusal.Message.Split("Error:", 2)[1]);
    }

    private static bool Selects(JsonNode selector, JsonNode manifest) =>
        selector.AsObject().All(label => JsonNode.DeepEquals(label.Value, manifest["metadata"]!["labels"]![label.Key]));
}
