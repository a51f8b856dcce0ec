namespace Deblur.Api.Access;

/// <summary>Whose key or token a request came with.</summary>
/// <param name="Owner" example="key:alice">The same for every token of one subject, and anonymous without authentication.</param>
internal sealed record OwnerView(string Owner);

internal static class OwnerRoutes
{
    public static void MapOwner(this RouteGroupBuilder routes) => routes
        .MapGet("/v1/owner", (Caller caller) => TypedResults.Ok(new OwnerView(caller.Owner)))
        .WithName("getOwner")
        .WithTags("Service")
        .WithSummary("Check a key or token")
        .WithDescription("A client that keeps work on the device learns from this whether a new token is the same owner's.");
}
