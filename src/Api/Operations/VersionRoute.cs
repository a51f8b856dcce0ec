using System.Reflection;

namespace Deblur.Api.Operations;

/// <summary>Which release answers.</summary>
/// <param name="Version" example="1.1.0">Major, minor and patch.</param>
internal sealed record ServiceVersion(string Version)
{
    // The build adds the commit after a plus.
    public static ServiceVersion Current { get; } = new(
        typeof(ServiceVersion).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion.Split('+')[0]);
}

internal static class VersionRoute
{
    public static void MapVersion(this WebApplication app) => app
        .MapGet("/v1/version", () => TypedResults.Ok(ServiceVersion.Current))
        .AllowAnonymous()
        .WithName("getVersion")
        .WithTags("Service")
        .WithSummary("Get the version")
        .WithDescription("This route needs no key.");
}
