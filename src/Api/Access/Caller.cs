using Microsoft.AspNetCore.Http.Features;

namespace Deblur.Api.Access;

/// <summary>Whose jobs a request may see.</summary>
/// <param name="Owner">As jobs store it: <c>key:NAME</c>, <c>jwt:SUBJECT</c> or <c>anonymous</c>.</param>
/// <param name="LinkExpiry">When the link that the request came through ends; null if it came with a credential.</param>
internal sealed record Caller(string Owner, DateTimeOffset? LinkExpiry = null)
{
    public static Caller Anonymous { get; } = new("anonymous");

    /// <summary>Lets a route take the caller as a parameter.</summary>
    public static ValueTask<Caller?> BindAsync(HttpContext context) => new(context.Features.GetRequiredFeature<Caller>());
}
