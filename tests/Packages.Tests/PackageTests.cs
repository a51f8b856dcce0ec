using System.IO.Compression;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Deblur.Packages.Tests;

public sealed partial class PackageTests(Shipment shipment) : IClassFixture<Shipment>
{
    private const long LargestPackage = 50 << 20;

    private static readonly string Version =
        XDocument.Load(Path.Combine(Outside.Checkout, "Directory.Build.props")).Descendants("Version").Single().Value;

    private readonly Outside _folder = shipment.Folder;

    [Fact]
    public void The_packages_are_the_tool_and_the_documented_library()
    {
        var packages = new DirectoryInfo(_folder["feed"]).GetFiles();
        Assert.All(packages, package => Assert.Matches(@"^(Deblur\.Domain|Deblur\.Imaging|deblur|deblur\.[a-z]+-[a-z0-9-]+)\.\d", package.Name));
        Assert.All(packages, package => Assert.EndsWith($".{Version}.nupkg", package.Name));
        Assert.All(packages, package => Assert.InRange(package.Length, 1, LargestPackage));

        using var library = ZipFile.OpenRead(packages.Single(package => package.Name.Contains("Domain")).FullName);
        using var documentation = new StreamReader(library.GetEntry("lib/net10.0/Deblur.Domain.xml")!.Open());
        Assert.Contains("M:Deblur.Deblurrer.Deblur(", documentation.ReadToEnd());
    }

    [Fact]
    public async Task The_tool_installs_and_deblurs_the_sample()
    {
        await _folder.Run("dotnet", "tool", "install", "deblur", "--tool-path", "tools", "--source", _folder["feed"]);
        Assert.Equal(Version, (await _folder.Run(_folder["tools/deblur"], "--version")).Trim().Split('+')[0]);
        AssertSharper(JsonNode.Parse(await _folder.Run(_folder["tools/deblur"], "shaken.jpg", "--json"))!);
        Assert.True(File.Exists(_folder["shaken.deblurred.jpg"]));

        // The second native decoder came along too.
        await _folder.Run(_folder["tools/deblur"], Path.Combine(Outside.Checkout, "tests/Imaging.Tests/Files/plain.heic"), "-o", "a.png");
    }

    [Theory]
    [InlineData("package")]
    [InlineData("reference")]
    public async Task The_manuals_program_deblurs_the_sample_with_the_library(string way)
    {
        var app = $"app-by-{way}";
        string[] library = way == "package"
            ? ["Deblur.Domain", "--version", "*", "--no-restore"]
            : [_folder["clone/src/Domain/Domain.csproj"]];
        var manual = await File.ReadAllTextAsync(Path.Combine(Outside.Checkout, "docs/library.md"));
        await _folder.Run("dotnet", "new", "console", "-o", app, "--no-restore", "--no-update-check");
        await File.WriteAllTextAsync(_folder[$"{app}/Program.cs"], CSharp().Match(manual).Groups[1].Value);
        await _folder.Run("dotnet", ["add", app, way, .. library]);
        await _folder.Run("dotnet", "add", app, "package", "StbImageSharp", "--version", "2.30.16", "--no-restore");

        // Packages of its own, or an earlier build with the same version would be taken from the cache.
        string[] restore = [$"-p:RestoreAdditionalProjectSources={_folder["feed"]}", $"-p:RestorePackagesPath={_folder["packages"]}"];
        await _folder.Run("dotnet", ["build", app, "-c", "Release", "-o", $"{app}/out", .. restore]);
        File.Delete(_folder["sharp.ppm"]);
        Assert.StartsWith("Deblurred", await _folder.Run("dotnet", $"{app}/out/{app}.dll", "shaken.jpg"));
        Assert.True(new FileInfo(_folder["sharp.ppm"]).Length > 488 * 488 * 3);
    }

    [Fact]
    public async Task The_published_api_serves_the_page_and_a_job()
    {
        using var api = _folder.Start("dotnet", "api/Deblur.Api.dll", "--urls", "http://127.0.0.1:0", "--Deblur:DataDirectory", "data");
        try
        {
            using var client = new HttpClient { BaseAddress = await Address(api.StandardOutput).WaitAsync(Outside.Deadline) };
            Assert.Contains("<html", await client.GetStringAsync("/"));

            using var form = new MultipartFormDataContent();
            form.Add(new StreamContent(File.OpenRead(_folder["shaken.jpg"])), "image", "shaken.jpg");
            client.DefaultRequestHeaders.Add("Prefer", "wait=60");
            var job = (await (await client.PostAsync("/v1/jobs", form)).Content.ReadFromJsonAsync<JsonNode>())!;
            AssertSharper(job);
            Assert.Equal([0xFF, 0xD8], (await client.GetByteArrayAsync((string?)job["links"]!["result"]))[..2]);
        }
        finally
        {
            api.Kill();
            await api.WaitForExitAsync();
        }
    }

    private static void AssertSharper(JsonNode report)
    {
        Assert.True((string?)report["outcome"] == "deblurred", report.ToString());
        Assert.True((double)report["metrics"]!["sharpnessAfter"]! > (double)report["metrics"]!["sharpnessBefore"]!, report.ToString());
    }

    private static async Task<Uri> Address(StreamReader log)
    {
        while (await log.ReadLineAsync() is { } line)
        {
            if (Listening().Match(line) is { Success: true } address)
            {
                // A full pipe would stop the server.
                _ = log.ReadToEndAsync();
                return new Uri(address.Value);
            }
        }

        throw new InvalidOperationException("The API ended before it listened.");
    }

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex CSharp();

    [GeneratedRegex(@"http://127\.0\.0\.1:[1-9]\d*")]
    private static partial Regex Listening();
}
