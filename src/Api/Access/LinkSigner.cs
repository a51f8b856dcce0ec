using System.Buffers.Text;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Deblur.Infrastructure.Storage;

namespace Deblur.Api.Access;

/// <summary>Makes and checks the tokens that let anybody who has one read one job for a time.</summary>
internal sealed class LinkSigner(AccessSettings settings, DatabaseSetup setup)
{
    public const string Parameter = "token";

    /// <summary>The query for a job's links. One that is read through a link ends when that link does.</summary>
    public string QueryFor(Guid jobId, Caller caller) => settings.IsAuthenticated
        ? $"?{Parameter}={Token(jobId, (caller.LinkExpiry ?? DateTimeOffset.UtcNow + settings.LinkLifetime).ToUnixTimeMilliseconds())}"
        : "";

    /// <returns>When the token ends; null if it has, or is not one of ours for this job.</returns>
    public DateTimeOffset? Check(Guid jobId, string token) =>
        long.TryParse(token.Split('.')[0], NumberStyles.None, CultureInfo.InvariantCulture, out var expiry)
        && CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(token), Encoding.UTF8.GetBytes(Token(jobId, expiry)))
        && expiry > DateTimeOffset.UtcNow.ToUnixTimeMilliseconds()
            ? DateTimeOffset.FromUnixTimeMilliseconds(expiry)
            : null;

    private string Token(Guid jobId, long expiry) =>
        $"{expiry}.{Base64Url.EncodeToString(HMACSHA256.HashData(setup.LinkKey, Encoding.UTF8.GetBytes($"{jobId}.{expiry}")))}";
}
