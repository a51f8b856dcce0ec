using System.Security.Cryptography;
using System.Text;

namespace Deblur.Api.Access;

/// <summary>Checks the keys and tokens in a request's headers.</summary>
internal sealed class Credentials(AccessSettings settings, TokenChecker tokens)
{
    public const string KeyHeader = "X-Api-Key";

    // Hashes are compared, so that the time taken shows neither a key's letters nor its length.
    private readonly (string Owner, byte[] Hash)[] _keys = [.. settings.KeysByOwner.Select(entry => (entry.Key, Hash(entry.Value)))];

    /// <returns>Null if the request has no valid key or token.</returns>
    public async Task<Caller?> IdentifyAsync(HttpContext context)
    {
        if (OwnerOf(KeyIn(context.Request)) is { } owner)
        {
            return Caller.WithKey(owner);
        }

        return settings.Jwt is not null
            && BearerIn(context.Request) is { } token
            && await tokens.SubjectOfAsync(token, context) is { } subject
                ? Caller.WithToken(subject)
                : null;
    }

    /// <summary>A browser gives the admin key as the password, with any user name.</summary>
    public bool IsAdmin(HttpRequest request) =>
        settings.AdminKey is { } admin
        && (KeyIn(request) ?? PasswordIn(request)) is { } given
        && CryptographicOperations.FixedTimeEquals(Hash(given), Hash(admin));

    public static string? BearerIn(HttpRequest request) => Authorization(request, "Bearer ");

    private static byte[] Hash(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));

    private static string? KeyIn(HttpRequest request) =>
        request.Headers[KeyHeader].ToString() is { Length: > 0 } key ? key : BearerIn(request);

    private static string? PasswordIn(HttpRequest request)
    {
        var encoded = Authorization(request, "Basic ") ?? "";
        var bytes = new byte[encoded.Length];
        return Convert.TryFromBase64String(encoded, bytes, out var length)
            ? Encoding.UTF8.GetString(bytes, 0, length).Split(':', 2).ElementAtOrDefault(1)
            : null;
    }

    private static string? Authorization(HttpRequest request, string scheme) =>
        request.Headers.Authorization.ToString() is var header && header.StartsWith(scheme, StringComparison.OrdinalIgnoreCase)
            ? header[scheme.Length..].Trim()
            : null;

    private string? OwnerOf(string? key)
    {
        var given = Hash(key ?? "");
        string? found = null;
        foreach (var (owner, hash) in _keys)
        {
            found = CryptographicOperations.FixedTimeEquals(given, hash) ? owner : found;
        }

        return found;
    }
}
