using System.Globalization;
using System.Security.Claims;

namespace Deblur.Api.Access;

/// <summary>Whose jobs a request may see.</summary>
/// <param name="Owner">As jobs store it: <c>key:NAME</c>, <c>jwt:SUBJECT</c> or <c>anonymous</c>.</param>
/// <param name="LinkExpiry">When the link that the request came through ends; null if it came with a credential.</param>
internal sealed record Caller(string Owner, DateTimeOffset? LinkExpiry = null)
{
    private const string OwnerClaim = "owner";
    private const string ExpiryClaim = "link-expiry";

    public static Caller Anonymous { get; } = new("anonymous");

    public static Caller WithKey(string name) => new($"key:{name}");

    public static Caller WithToken(string subject) => new($"jwt:{subject}");

    /// <summary>Who made a request that <see cref="Policies.Owner"/> has let in.</summary>
    public static Caller Of(HttpContext context) => new(
        context.User.FindFirstValue(OwnerClaim) ?? throw new InvalidOperationException("The route does not ask for an owner."),
        context.User.FindFirstValue(ExpiryClaim) is { } expiry ? DateTimeOffset.Parse(expiry, CultureInfo.InvariantCulture) : null);

    /// <summary>Lets a route take the caller as a parameter.</summary>
    public static ValueTask<Caller?> BindAsync(HttpContext context) => new(Of(context));

    public IEnumerable<Claim> ToClaims() =>
        LinkExpiry is { } expiry ? [new(OwnerClaim, Owner), new(ExpiryClaim, $"{expiry:O}")] : [new(OwnerClaim, Owner)];
}
