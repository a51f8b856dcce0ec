namespace Deblur.Api.Errors;

/// <summary>The error codes that a route can answer with.</summary>
internal sealed record RouteErrors(IReadOnlyList<string> Codes);

internal static class RouteErrorsSetup
{
    public static T WithErrors<T>(this T route, params string[] codes)
        where T : IEndpointConventionBuilder => route.WithMetadata(new RouteErrors(codes));
}
