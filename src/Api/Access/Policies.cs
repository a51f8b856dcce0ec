using Microsoft.AspNetCore.Authorization;

namespace Deblur.Api.Access;

/// <summary>Who may use a route. Each policy has an authentication scheme of the same name.</summary>
internal static class Policies
{
    public const string Owner = "owner";
    public const string Operator = "operator";

    public static void Configure(AuthorizationOptions options)
    {
        foreach (var name in new[] { Owner, Operator })
        {
            options.AddPolicy(name, policy => policy.AddAuthenticationSchemes(name).RequireAuthenticatedUser());
        }

        // A route that names no policy is closed to everybody. Where no route matches there is only a 404 or 405 to be had.
        options.DefaultPolicy = options.FallbackPolicy = new AuthorizationPolicyBuilder()
            .RequireAssertion(access => access.Resource is HttpContext request && request.GetEndpoint() is not RouteEndpoint)
            .Build();
    }
}
