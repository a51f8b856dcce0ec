using System.Reflection;

namespace Deblur.Harness;

/// <summary>The checkout that this was built from.</summary>
public static class Repository
{
    public static string Root { get; } = Metadata("RepositoryRoot");

    /// <summary>The built program of <c>Api</c> or <c>Worker</c>.</summary>
    public static string Program(string project) => Path.Combine(Root, "src", project, Metadata("OutputPath"), $"Deblur.{project}.dll");

    private static string Metadata(string key) =>
        typeof(Repository).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == key).Value!;
}
