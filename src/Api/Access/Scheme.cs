using System.Security.Claims;
using Deblur.Api.Errors;
using Deblur.Infrastructure.Storage;
using Microsoft.AspNetCore.Authentication;

namespace Deblur.Api.Access;

/// <summary>An authentication scheme whose refusals are problems. An instance serves one request.</summary>
internal abstract class Scheme(DatabaseSetup setup) : IAuthenticationHandler
{
    private string _name = "";

    protected HttpContext Context { get; private set; } = null!;

    public Task InitializeAsync(AuthenticationScheme scheme, HttpContext context)
    {
        (_name, Context) = (scheme.Name, context);
        return Task.CompletedTask;
    }

    public async Task<AuthenticateResult> AuthenticateAsync()
    {
        // Every guarded route needs the tables, and a link cannot even be checked without them.
        if (!setup.Done.IsCompleted)
        {
            throw Problems.DatabaseAway();
        }

        return await IdentifyAsync() is { } claims
            ? AuthenticateResult.Success(new AuthenticationTicket(new ClaimsPrincipal(new ClaimsIdentity(claims, _name)), _name))
            : AuthenticateResult.NoResult();
    }

    public async Task ChallengeAsync(AuthenticationProperties? properties) => throw await RefuseAsync();

    public Task ForbidAsync(AuthenticationProperties? properties) => throw new DeblurException(Problems.Forbidden, "This route is closed.");

    /// <returns>Null if the request is not to be let in.</returns>
    protected abstract Task<IEnumerable<Claim>?> IdentifyAsync();

    protected abstract Task<DeblurException> RefuseAsync();
}
