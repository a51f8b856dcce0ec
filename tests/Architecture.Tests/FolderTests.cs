using System.Reflection;

namespace Deblur.Architecture.Tests;

public class FolderTests
{
    private static readonly string Sources =
        typeof(FolderTests).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == "Sources").Value!;

    [Theory]
    [InlineData(
        "Imaging", "Formats Binary Libvips Tiff Jpeg Fits Metadata Containers Raw Samples Codecs Results Fields Kernels . Options")]
    [InlineData(
        "Infrastructure", "Settings Jobs . Buckets Storage Storage/Postgres Storage/Sqlite Usage Pictures Warming Queue Work Hosting")]
    [InlineData("Api", "Monitoring Errors Requests Access Limits Jobs Webhooks Uploads Downloads Methods Operations OpenApi Page .")]
    public void No_folder_uses_a_later_one(string project, string order)
    {
        var root = Path.Combine(Sources, project);
        var files = Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories)
            .Select(path => (Path: path, Folder: Path.GetRelativePath(root, Path.GetDirectoryName(path)!).Replace('\\', '/')))
            .Where(file => !file.Folder.Split('/').Any(part => part is "bin" or "obj" or "Migrations"))
            .Select(file => new SourceFile(file.Folder, Path.GetFileName(file.Path), File.ReadAllText(file.Path)));

        Assert.Empty(new Layering(project, order.Split(' ')).Faults([.. files]));
    }

    [Theory]
    [InlineData("Low", "using Deblur.P.High;\nnamespace Deblur.P.Low;", "uses High")]
    [InlineData("Low", "using static Deblur.P.High.Roof;\nnamespace Deblur.P.Low;", "uses High")]
    [InlineData("Low", "namespace Deblur.P.Low;\nclass A : High.Roof;", "uses High")]
    [InlineData("Low", "namespace Deblur.P.Low;\nclass A : Hall;", "uses .")]
    [InlineData("Low", "namespace Deblur.P;", "is not in Deblur.P.Low")]
    [InlineData("New", "namespace Deblur.P.New;", "is in New, which has no place in the order")]
    public void Each_way_round_the_order_is_found(string folder, string text, string fault)
    {
        SourceFile[] files =
        [
            new("Low", "Floor.cs", "namespace Deblur.P.Low;\n// Under the Hall.\ninternal class Floor;"),
            new(".", "Hall.cs", "namespace Deblur.P;\ninternal class Hall : Low.Floor;"),
            new("High", "Roof.cs", "namespace Deblur.P.High;\ninternal class Roof : Hall;"),
            new(folder, "A.cs", text),
        ];

        Assert.Equal([$"A.cs {fault}"], new Layering("P", ["Low", ".", "High"]).Faults(files));
    }
}
