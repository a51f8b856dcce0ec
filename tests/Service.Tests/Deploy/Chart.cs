using System.Text.Json;
using System.Text.Json.Nodes;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using YamlDotNet.Serialization;

namespace Deblur.Service.Tests.Deploy;

/// <summary>What <c>helm template</c> makes of the chart.</summary>
internal sealed class Chart(List<JsonNode> manifests)
{
    public const string Namespace = "shop";

    public static readonly string Folder = Path.Combine(Repository.Root, "deploy", "helm", "deblur");
    public static readonly string TestFolder = Path.Combine(Repository.Root, "tests", "Service.Tests", "Deploy");

    /// <summary>Helm's arguments for values that switch every part on.</summary>
    public static readonly string[] Everything = ["--values", Path.Combine(TestFolder, "values.yaml")];

    public IReadOnlyList<JsonNode> Manifests => manifests;

    public static async Task<Chart> RenderAsync(params string[] arguments)
    {
        var parser = new Parser(new StringReader(await HelmAsync(["template", "photos", Folder, "--namespace", Namespace, .. arguments])));
        var yaml = new DeserializerBuilder().WithDuplicateKeyChecking().WithAttemptingUnquotedStringTypeDeserialization().Build();
        List<JsonNode> manifests = [];
        parser.Consume<StreamStart>();
        while (parser.Accept<DocumentStart>(out _))
        {
            manifests.Add(JsonSerializer.SerializeToNode(yaml.Deserialize(parser))!);
        }

        return new Chart(manifests);
    }

    public static Task<string> HelmAsync(params string[] arguments)
    {
        // Where scripts/install-test-tools puts it, unless it is on the path.
        var installed = Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".cache/deblur/helm/bin/helm");
        return Command.RunAsync([File.Exists(installed) ? installed : "helm", .. arguments]);
    }

    /// <summary>The one manifest of this kind whose name ends so.</summary>
    public JsonNode Find(string kind, string suffix = "") => Assert.Single(manifests, manifest =>
        (string?)manifest["kind"] == kind && ((string)manifest["metadata"]!["name"]!).EndsWith(suffix, StringComparison.Ordinal));

    public JsonNode Pod(string component) => Find("Deployment", component)["spec"]!["template"]!;

    public JsonNode Container(string component) => Pod(component)["spec"]!["containers"]![0]!;

    /// <summary>The variables whose values stand in the manifest.</summary>
    public Dictionary<string, string> Settings(string component) => Container(component)["env"]!.AsArray()
        .Where(variable => variable!["value"] is not null)
        .ToDictionary(variable => (string)variable!["name"]!, variable => (string)variable!["value"]!);

    /// <summary>The container's whole environment, as a kubelet would make it from these Secrets.</summary>
    public Dictionary<string, string> EnvironmentOf(string component, Dictionary<string, Dictionary<string, string>> secrets)
    {
        var container = Container(component);
        var all = container["envFrom"]!.AsArray().SelectMany(source => secrets[(string)source!["secretRef"]!["name"]!]).ToDictionary();
        foreach (var variable in container["env"]!.AsArray())
        {
            all[(string)variable!["name"]!] = variable["valueFrom"]?["secretKeyRef"] is { } reference
                ? secrets[(string)reference["name"]!][(string)reference["key"]!]
                : (string)variable["value"]!;
        }

        return all;
    }
}
