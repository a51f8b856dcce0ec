using System.Buffers.Text;
using System.Net;
using Deblur.Api.Errors;
using Deblur.Infrastructure.Settings;

namespace Deblur.Api.Webhooks;

/// <param name="Secret">The key that signs calls; null where webhooks are off.</param>
/// <param name="AllowedHosts">Hosts that are called even though they are not public.</param>
internal sealed record WebhookSettings(byte[]? Secret, IReadOnlyList<string> AllowedHosts)
{
    /// <summary>What Standard Webhooks asks for.</summary>
    public const int LeastSecretBytes = 24;

    public const string Advice = $"Make one with: echo {SecretPrefix}$(openssl rand -base64 32)";

    private const string SecretPrefix = "whsec_";
    private const int LongestUrl = 2048;

    public static WebhookSettings Read(IConfiguration configuration)
    {
        var secret = configuration.Text("Webhooks:Secret");
        secret = secret?.StartsWith(SecretPrefix, StringComparison.Ordinal) == true ? secret[SecretPrefix.Length..] : secret;
        if (secret is not null && (secret.Length == 0 || !Base64.IsValid(secret)))
        {
            throw new SettingsException($"Webhooks__Secret must be base64. {Advice}");
        }

        var hosts = configuration.TextList("Webhooks:AllowedHosts");
        return hosts.Find(host => Uri.CheckHostName(host) == UriHostNameType.Unknown) is { } wrong
            ? throw new SettingsException(
                $"Webhooks__AllowedHosts has '{wrong}', and each must be a host name or address, with no scheme or port.")
            : new WebhookSettings(secret is null ? null : Convert.FromBase64String(secret), hosts);
    }

    public bool Allows(string host) => AllowedHosts.Any(allowed => Bare(allowed).Equals(Bare(host), StringComparison.OrdinalIgnoreCase));

    /// <summary>Refuses early what can be seen to be wrong. What a name resolves to is checked by <see cref="WebhookClient"/>.</summary>
    public Uri CheckUrl(string text)
    {
        if (Secret is null)
        {
            throw Refusal("Webhooks are off on this service, because its operator has not set Webhooks__Secret. Leave webhookUrl out.");
        }

        if (text.Length > LongestUrl
            || !Uri.TryCreate(text, UriKind.Absolute, out var url)
            || url is not { Scheme: "http" or "https", UserInfo: "" })
        {
            throw Refusal($"webhookUrl must be an http or https address of at most {LongestUrl} characters, with no password.");
        }

        var isPrivate = url.IsLoopback || (IPAddress.TryParse(url.Host, out var address) && !PublicAddress.Is(address));
        return !isPrivate || Allows(url.Host)
            ? url
            : throw Refusal("webhookUrl must be a public address, or a host that the operator lists in Webhooks__AllowedHosts.");
    }

    private static string Bare(string host) => host.Trim('[', ']');

    private static DeblurException Refusal(string detail) => new(Problems.InvalidWebhook, detail);
}
