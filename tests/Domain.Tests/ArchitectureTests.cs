using System.Runtime.CompilerServices;

namespace Deblur.Tests;

public class ArchitectureTests
{
    private static readonly string[] Folders =
        ["Networks", "Blurs", "Mapping", "Survey", "Evidence", "Search", "Restoration", "Proposals", "Decision", "Methods"];

    [Fact]
    public void No_folder_uses_a_later_one() => Assert.All(Folders.Index(), folder =>
    {
        var files = Directory.GetFiles(Path.Combine(Here(), "../../src/Domain", folder.Item), "*.cs", SearchOption.AllDirectories);
        Assert.NotEmpty(files);
        var later = Folders.Skip(folder.Index + 1).Select(name => $"using Deblur.{name}").ToArray();
        Assert.DoesNotContain(files, file => later.Any(File.ReadAllText(file).Contains));
    });

    private static string Here([CallerFilePath] string path = "") => Path.GetDirectoryName(path)!;
}
