using System.Security.Cryptography;
using Microsoft.AspNetCore.Http;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace Deblur.Service.Tests.Support;

/// <summary>Publishes a key by OpenID Connect discovery, and signs tokens with it.</summary>
public sealed class IdentityProvider : IAsyncDisposable
{
    public const string Audience = "deblur";

    private RSA _key = RSA.Create(2048);
    private string _keyId = "first";
    private LoopbackServer _server = null!;

    public string Url => _server.Url;

    /// <summary>While set, it answers 404, as a wrong address would.</summary>
    public bool IsAway { get; set; }

    public static async Task<IdentityProvider> StartAsync()
    {
        var provider = new IdentityProvider();
        provider._server = await LoopbackServer.StartAsync(provider.AnswerAsync);
        return provider;
    }

    public void RotateKey()
    {
        _key.Dispose();
        (_key, _keyId) = (RSA.Create(2048), $"{Guid.NewGuid()}");
    }

    public string Token(string? subject, string audience = Audience, string? issuer = null, int minutesLeft = 30, RSA? key = null) =>
        new JsonWebTokenHandler().CreateToken(new SecurityTokenDescriptor
        {
            Issuer = issuer ?? Url,
            Audience = audience,
            Claims = subject is null ? null : new Dictionary<string, object> { ["sub"] = subject },
            NotBefore = DateTime.UtcNow.AddHours(-1),
            Expires = DateTime.UtcNow.AddMinutes(minutesLeft),
            SigningCredentials = new SigningCredentials(new RsaSecurityKey(key ?? _key) { KeyId = _keyId }, SecurityAlgorithms.RsaSha256),
        });

    public async ValueTask DisposeAsync()
    {
        await _server.DisposeAsync();
        _key.Dispose();
    }

    private Task AnswerAsync(HttpContext context)
    {
        if (IsAway)
        {
            context.Response.StatusCode = StatusCodes.Status404NotFound;
            return Task.CompletedTask;
        }

        var key = _key.ExportParameters(includePrivateParameters: false);
        var (n, e) = (Base64UrlEncoder.Encode(key.Modulus), Base64UrlEncoder.Encode(key.Exponent));
        return context.Request.Path == "/keys"
            ? context.Response.WriteAsJsonAsync(new { keys = new[] { new { kty = "RSA", use = "sig", kid = _keyId, n, e } } })
            : context.Response.WriteAsJsonAsync(new { issuer = Url, jwks_uri = $"{Url}/keys" });
    }
}
