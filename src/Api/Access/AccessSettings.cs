using Deblur.Infrastructure.Settings;

namespace Deblur.Api.Access;

/// <summary>Who may use the service, and from which sites.</summary>
internal sealed class AccessSettings
{
    public AccessSettings(IConfiguration configuration)
    {
        KeysByOwner = ReadKeys(configuration);
        AdminKey = configuration.Text("Auth:AdminKey");
        Jwt = ReadJwt(configuration);
        AllowAnonymous = configuration.Switch("Auth:AllowAnonymous");
        LinkLifetime = configuration.Duration("Auth:LinkLifetime", TimeSpan.FromHours(1));
        Origins = [.. configuration.TextList("Cors:Origins").Select(ReadOrigin)];
        if (KeysByOwner.Values.Distinct().Count() < KeysByOwner.Count)
        {
            throw new SettingsException("Two owners in Auth__Keys have the same key. Give each a key of its own.");
        }
    }

    public IReadOnlyDictionary<string, string> KeysByOwner { get; }

    public string? AdminKey { get; }

    public (Uri Authority, string Audience)? Jwt { get; }

    public bool AllowAnonymous { get; }

    public TimeSpan LinkLifetime { get; }

    public IReadOnlyList<string> Origins { get; }

    public bool IsAuthenticated => KeysByOwner.Count > 0 || Jwt is not null;

    public bool IsLoopbackOnly => !IsAuthenticated && !AllowAnonymous;

    private static Dictionary<string, string> ReadKeys(IConfiguration configuration)
    {
        if (configuration.Text("Auth:Keys") is not null)
        {
            throw new SettingsException("Auth__Keys needs an owner's name: set Auth__Keys__alice to that owner's key.");
        }

        // Settings have no letter case, so an owner's jobs must not depend on it.
        return configuration.GetSection("Auth:Keys").GetChildren().ToDictionary(
            owner => owner.Key.ToLowerInvariant(),
            owner => configuration.Text(owner.Path)
                ?? throw new SettingsException($"Auth__Keys__{owner.Key} is empty, and must be a key."));
    }

    private static (Uri, string)? ReadJwt(IConfiguration configuration) =>
        (configuration.Text("Auth:Jwt:Authority"), configuration.Text("Auth:Jwt:Audience")) switch
        {
            (null, null) => null,
            (null, _) or (_, null) => throw new SettingsException("Auth__Jwt__Authority and Auth__Jwt__Audience must be set together."),
            var (authority, audience) => Uri.TryCreate(authority, UriKind.Absolute, out var uri)
                && (uri.Scheme == Uri.UriSchemeHttps || (uri.Scheme == Uri.UriSchemeHttp && uri.IsLoopback))
                    ? (uri, audience)
                    : throw configuration.Wrong("Auth:Jwt:Authority", "an https address, or an http one on loopback"),
        };

    private static string ReadOrigin(string text) =>
        text == "*" ? text
        : Uri.TryCreate(text, UriKind.Absolute, out var uri) && uri is { Host.Length: > 0, PathAndQuery: "/" }
            ? uri.GetLeftPart(UriPartial.Authority)
        : throw new SettingsException($"Cors__Origins has '{text}', and each must be an origin such as https://app.example.com, or *.");
}
