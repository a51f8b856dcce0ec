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
    public void The_packages_are_the_tool_and_the_documented_libraries()
    {
        var packages = new DirectoryInfo(_folder["feed"]).GetFiles();
        Assert.All(packages, package => Assert.Matches(@"^(Deblur\.(Domain|Imaging)|deblur(\.[a-z]+-[a-z0-9-]+)?)\.\d", package.Name));
        Assert.All(packages, package => Assert.EndsWith($".{Version}.nupkg", package.Name));
        Assert.All(packages, package => Assert.InRange(package.Length, 1, LargestPackage));

        Assert.Contains("M:Deblur.Deblurrer.Deblur(", Read("Deblur.Domain", "lib/net10.0/Deblur.Domain.xml"));
        Assert.Contains("M:Deblur.Imaging.FileDeblurrer.Deblur(", Read("Deblur.Imaging", "lib/net10.0/Deblur.Imaging.xml"));
        Assert.DoesNotContain("ImageSharp", Read("Deblur.Imaging", "Deblur.Imaging.nuspec"));

        string Read(string name, string entry)
        {
            using var package = ZipFile.OpenRead(_folder[$"feed/{name}.{Version}.nupkg"]);
            using var text = new StreamReader(package.GetEntry(entry)!.Open());
            return text.ReadToEnd();
        }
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

    [Fact]
    public async Task The_manuals_programs_deblur_and_check_files_with_the_package()
    {
        // The second native decoder, and the policy that confines it, came along too.
        var heic = Path.Combine(Outside.Checkout, "tests/Imaging.Tests/Files/plain.heic");
        var program = string.Concat(ProgramsInManual().SkipLast(1)) + $"FileDeblurrer.Deblur(@\"{heic}\", \"heic.png\");";
        var app = await BuildAsync("files", program, ["package", "Deblur.Imaging", "--version", "*", "--no-restore"]);
        File.Copy(_folder["shaken.jpg"], _folder["photo.jpg"]);

        var printed = await _folder.Run("dotnet", app);
        Assert.StartsWith("Deblurred", printed);
        Assert.Contains("Retake", printed);
        Assert.All(["sharp.jpg", "sharp.webp", "heic.png", "files/out/magick/policy.xml"], name => Assert.True(File.Exists(_folder[name])));
    }

    [Theory]
    [InlineData("package")]
    [InlineData("reference")]
    public async Task The_manuals_program_deblurs_pixels_with_the_managed_library(string way)
    {
        string[] library = way == "package"
            ? ["Deblur.Domain", "--version", "*", "--no-restore"]
            : [_folder["clone/src/Domain/Domain.csproj"]];
        string[] decoder = ["package", "StbImageSharp", "--version", "2.30.16", "--no-restore"];
        var app = await BuildAsync($"pixels-by-{way}", ProgramsInManual().Last(), [way, .. library], decoder);
        File.Delete(_folder["sharp.ppm"]);
        Assert.StartsWith("Deblurred", await _folder.Run("dotnet", app, "shaken.jpg"));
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

    private static IEnumerable<string> ProgramsInManual() =>
        CSharp().Matches(File.ReadAllText(Path.Combine(Outside.Checkout, "docs/library.md"))).Select(block => block.Groups[1].Value);

    /// <returns>The path of a new console program.</returns>
    private async Task<string> BuildAsync(string app, string program, params string[][] dependencies)
    {
        await _folder.Run("dotnet", "new", "console", "-o", app, "--no-restore", "--no-update-check");
        await File.WriteAllTextAsync(_folder[$"{app}/Program.cs"], program);
        foreach (var dependency in dependencies)
        {
            await _folder.Run("dotnet", ["add", app, .. dependency]);
        }

        // Packages of its own, or an earlier build with the same version would be taken from the cache.
        string[] restore = [$"-p:RestoreAdditionalProjectSources={_folder["feed"]}", $"-p:RestorePackagesPath={_folder["packages"]}"];
        await _folder.Run("dotnet", ["build", app, "-c", "Release", "-o", $"{app}/out", .. restore]);
        return $"{app}/out/{app}.dll";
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
