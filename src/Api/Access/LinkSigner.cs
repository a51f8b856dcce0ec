using System.Buffers.Text;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Deblur.Infrastructure.Storage;

namespace Deblur.Api.Access;

/// <summary>Makes and checks the tokens that let anybody who has one read certain jobs for a time.</summary>
internal sealed class LinkSigner(AccessSettings settings, DatabaseSetup setup)
{
    public const string Parameter = "token";

    /// <summary>The query for links to these jobs. One that is read through a link ends when that link does.</summary>
    public string QueryFor(IReadOnlyList<Guid> jobs, Caller caller) => settings.IsAuthenticated
        ? $"?{Parameter}={Token(jobs, (caller.LinkExpiry ?? DateTimeOffset.UtcNow + settings.LinkLifetime).ToUnixTimeMilliseconds())}"
        : "";

    /// <returns>When the token ends; null if it has, or is not one of ours for exactly these jobs.</returns>
    public DateTimeOffset? Check(IReadOnlyList<Guid> jobs, string token) =>
        long.TryParse(token.Split('.')[0], NumberStyles.None, CultureInfo.InvariantCulture, out var expiry)
        && CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(token), Encoding.UTF8.GetBytes(Token(jobs, expiry)))
        && expiry > DateTimeOffset.UtcNow.ToUnixTimeMilliseconds()
            ? DateTimeOffset.FromUnixTimeMilliseconds(expiry)
            : null;

    private string Token(IReadOnlyList<Guid> jobs, long expiry)
    {
        var signed = Encoding.UTF8.GetBytes($"{string.Join(',', jobs)}.{expiry}");
        return $"{expiry}.{Base64Url.EncodeToString(HMACSHA256.HashData(setup.LinkKey, signed))}";
    }
}
