using Deblur.Api.Errors;

namespace Deblur.Api.Access;

/// <summary>Marks a route that only reads, and so takes a signed link in place of a key.</summary>
/// <param name="JobsIn">The jobs that a request is about, for which the link must have been signed.</param>
internal sealed record OpenToLinks(Func<HttpRequest, IReadOnlyList<Guid>> JobsIn);

internal static class LinkRoutes
{
    /// <summary>Opens a route to links for the job in its path, or for those that <paramref name="jobsIn"/> finds.</summary>
    public static RouteHandlerBuilder AllowLinks(this RouteHandlerBuilder route, Func<HttpRequest, IReadOnlyList<Guid>>? jobsIn = null) =>
        route
            .WithMetadata(new OpenToLinks(jobsIn ?? (request => [Guid.Parse((string)request.RouteValues["id"]!)])))
            .WithErrors(Problems.InvalidLink);
}
