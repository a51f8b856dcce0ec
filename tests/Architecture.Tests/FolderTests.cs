using System.Reflection;

namespace Deblur.Architecture.Tests;

public class FolderTests
{
    private static readonly string Sources =
        typeof(FolderTests).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == "Sources").Value!;

    [Theory]
    [InlineData(
        "Domain",
        "Numerics Pixels Kernels Networks Blurs Mapping Survey Evidence Search Restoration Metrics Ranges Proposals Decision Methods")]
    [InlineData(
        "Imaging", "Formats Binary Libvips Tiff Jpeg Fits Metadata Containers Raw Samples Codecs Results Fields Kernels . Options")]
    [InlineData(
        "Infrastructure", "Settings Jobs . Buckets Storage Storage/Postgres Storage/Sqlite Usage Pictures Warming Queue Work Hosting")]
    [InlineData("Api", "Monitoring Errors Requests Access Limits Jobs Webhooks Uploads Downloads Methods Operations OpenApi Page .")]
    public void No_folder_uses_a_later_one(string project, string order)
    {
        var (root, isDomain) = (Path.Combine(Sources, project), project == "Domain");

        // The Domain's own folder holds the public types, which every layer uses, and its subfolders only sort a layer's files.
        var files =
            from path in Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories)
            let parts = Path.GetRelativePath(root, path).Split(Path.DirectorySeparatorChar)
            where !parts.Any(part => part is "bin" or "obj" or "Migrations") && !(isDomain && parts.Length == 1)
            let depth = isDomain ? 1 : parts.Length - 1
            select new SourceFile(
                depth == 0 ? "." : string.Join('/', parts[..depth]), string.Join('/', parts[depth..]), File.ReadAllText(path));

        Assert.Empty(new Layering(isDomain ? "Deblur" : $"Deblur.{project}", order.Split(' ')).Faults([.. files]));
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

        Assert.Equal([$"A.cs {fault}"], new Layering("Deblur.P", ["Low", ".", "High"]).Faults(files));
    }
}
