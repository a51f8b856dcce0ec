using System.Net;
using System.Net.Http.Headers;
using System.Net.Mime;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;

namespace Deblur.Api.Webhooks;

internal delegate Task<IPAddress[]> HostResolver(string host, CancellationToken cancellation);

/// <summary>Makes one signed call, as Standard Webhooks specifies. It connects only to an address that it has itself checked.</summary>
internal sealed class WebhookClient : IDisposable
{
    public static readonly TimeSpan Timeout = TimeSpan.FromSeconds(15);

    private readonly WebhookSettings _settings;
    private readonly HostResolver _resolve;
    private readonly HttpClient _http;

    public WebhookClient(WebhookSettings settings, HostResolver resolve)
    {
        (_settings, _resolve) = (settings, resolve);

        // A redirect or a proxy would lead to an address that was never checked.
        var handler = new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseProxy = false,
            UseCookies = false,
            ConnectCallback = ConnectAsync,
        };
        _http = new HttpClient(handler) { Timeout = Timeout };
    }

    /// <exception cref="HttpRequestException">The address is not allowed, or does not answer.</exception>
    public async Task<(HttpStatusCode Status, TimeSpan? RetryAfter)> SendAsync(
        Uri url, string id, string json, CancellationToken cancellation)
    {
        var timestamp = $"{DateTimeOffset.UtcNow.ToUnixTimeSeconds()}";
        var signature = HMACSHA256.HashData(_settings.Secret!, Encoding.UTF8.GetBytes($"{id}.{timestamp}.{json}"));
        using var request = new HttpRequestMessage(HttpMethod.Post, url)
        {
            Content = new StringContent(json, new MediaTypeHeaderValue(MediaTypeNames.Application.Json)),
            Headers =
            {
                { "User-Agent", "Deblur" },
                { "webhook-id", id },
                { "webhook-timestamp", timestamp },
                { "webhook-signature", $"v1,{Convert.ToBase64String(signature)}" },
            },
        };
        using var response = await _http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
        var asked = response.Headers.RetryAfter;
        return (response.StatusCode, asked?.Delta ?? asked?.Date - DateTimeOffset.UtcNow);
    }

    public void Dispose() => _http.Dispose();

    private async ValueTask<Stream> ConnectAsync(SocketsHttpConnectionContext context, CancellationToken cancellation)
    {
        var (host, port) = (context.DnsEndPoint.Host, context.DnsEndPoint.Port);
        var addresses = await _resolve(host, cancellation);
        if (!_settings.Allows(host) && !addresses.All(PublicAddress.Is))
        {
            throw new HttpRequestException("The host's address is not public, and Webhooks__AllowedHosts does not list the host.");
        }

        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(addresses, port, cancellation);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }
}
