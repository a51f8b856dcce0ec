using Deblur.Api.Errors;
using Deblur.Api.Monitoring;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.Extensions.Options;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace Deblur.Api.Access;

/// <summary>Left on a request whose token was refused. The reason is our own text, fit for a header.</summary>
internal sealed record RefusedToken(string Reason);

/// <summary>Checks bearer tokens against the identity provider's keys.</summary>
internal sealed class TokenChecker(IOptionsMonitor<JwtBearerOptions> options, ILogger<TokenChecker> logger)
{
    public static readonly TimeSpan ProviderTimeout = TimeSpan.FromSeconds(10);

    private const string Scheme = JwtBearerDefaults.AuthenticationScheme;

    private readonly JsonWebTokenHandler _format = new();
    private bool _warned;

    /// <returns>Null if <paramref name="token"/>, which is the request's, is not valid.</returns>
    public async Task<string?> SubjectOfAsync(string token, HttpContext context)
    {
        // A mistyped API key is wrong whether or not the provider answers.
        if (!_format.CanReadToken(token))
        {
            return null;
        }

        await RequireKeysAsync();
        var result = await context.AuthenticateAsync(Scheme);
        if (result.Principal?.FindFirst("sub")?.Value is { Length: > 0 } subject)
        {
            return subject;
        }

        var reason = result.Succeeded ? "The token has no subject." : Explain(result.Failure);
        logger.TokenRefused(reason);
        context.Features.Set(new RefusedToken(reason));
        return null;
    }

    private static string Explain(Exception? fault) => fault switch
    {
        AggregateException several => Explain(several.InnerException),
        SecurityTokenExpiredException => "The token has expired.",
        SecurityTokenNotYetValidException => "The token is not valid yet.",
        SecurityTokenNoExpirationException or SecurityTokenInvalidLifetimeException => "The token has no valid lifetime.",
        SecurityTokenInvalidAudienceException => "The token is for another audience.",
        SecurityTokenInvalidIssuerException => "The token is from another issuer.",
        SecurityTokenInvalidSignatureException => "The token is not signed with a key of the identity provider.",
        _ => "The token cannot be read.",
    };

    // The framework takes a provider that gives no keys for a bad token, and says nothing.
    private async Task RequireKeysAsync()
    {
        if (await WhyNoKeysAsync() is not { } reason)
        {
            _warned = false;
            return;
        }

        if (!Interlocked.Exchange(ref _warned, true))
        {
            logger.IdentityProviderAway(reason);
        }

        throw new DeblurException(
            Problems.IdentityProviderUnavailable,
            "The token cannot be checked, because the identity provider gives no keys. Try again in a moment, or tell the operator.");
    }

    private async Task<string?> WhyNoKeysAsync()
    {
        // Keys that were once fetched are kept. Until then requests fetch one at a time, so the wait needs a limit of its own.
        var provider = options.Get(Scheme).ConfigurationManager!;
        using var patience = new CancellationTokenSource(ProviderTimeout);
        try
        {
            if ((await provider.GetConfigurationAsync(patience.Token)).SigningKeys.Count > 0)
            {
                return null;
            }

            provider.RequestRefresh();
            return "Its discovery document leads to no signing key.";
        }
        catch (Exception fault) when (fault is InvalidOperationException or OperationCanceledException)
        {
            return fault.GetBaseException().Message;
        }
    }
}
