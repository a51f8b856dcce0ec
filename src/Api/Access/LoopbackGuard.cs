using System.Net;
using Deblur.Api.Errors;
using Deblur.Infrastructure.Hosting;
using Deblur.Infrastructure.Settings;

namespace Deblur.Api.Access;

/// <summary>With no authentication, keeps out other machines, and other sites that are open in the user's browser.</summary>
internal sealed class LoopbackGuard(RequestDelegate next, AccessSettings settings)
{
    private const string Advice =
        "Set a key, as in Auth__Keys__alice=<a long random text>, or set Auth__AllowAnonymous=true to let in anybody on purpose.";

    /// <exception cref="SettingsException">The service would listen beyond loopback.</exception>
    public static void CheckAddresses(IConfiguration configuration)
    {
        var endpoints = configuration.GetSection("Kestrel:Endpoints").GetChildren().Select(endpoint => endpoint["Url"]).OfType<string>();
        foreach (var url in ServiceHost.Urls(configuration).Concat(endpoints))
        {
            if (BindingAddress.Parse(url) is { IsUnixPipe: false } address && !IsLoopback(address.Host))
            {
                throw new SettingsException($"{url} can be reached from other machines, and no authentication is set. {Advice}");
            }
        }
    }

    public Task InvokeAsync(HttpContext context)
    {
        if (!settings.IsLoopbackOnly)
        {
            return next(context);
        }

        // A site whose name resolves to 127.0.0.1 is the same origin to the browser, and only the Host header shows it.
        if (!Uri.TryCreate($"http://{context.Request.Headers.Host}", UriKind.Absolute, out var host) || !IsLoopback(host.Host))
        {
            throw new DeblurException(Problems.ForeignRequest, $"Without authentication the service answers only as localhost. {Advice}");
        }

        // A proxy on this machine may rewrite Host, and would then pass on anybody's requests as local ones.
        if (context.Request.Headers.Keys.FirstOrDefault(IsFromProxy) is { } header)
        {
            throw new DeblurException(
                Problems.ForeignRequest,
                $"The header {header} shows a proxy, and without authentication the service answers none. {Advice}");
        }

        if (context.Request.Headers.Origin.ToString() is { Length: > 0 } origin && !IsWelcome(origin, context.Request))
        {
            throw new DeblurException(
                Problems.ForeignRequest, "The request comes from another site. To allow it, list it in Cors__Origins__0.");
        }

        return next(context);
    }

    private static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase) || (IPAddress.TryParse(host, out var ip) && IPAddress.IsLoopback(ip));

    private static bool IsFromProxy(string header) =>
        header.Equals("Forwarded", StringComparison.OrdinalIgnoreCase)
        || header.Equals("X-Real-IP", StringComparison.OrdinalIgnoreCase)
        || header.StartsWith("X-Forwarded-", StringComparison.OrdinalIgnoreCase)
        // With ASPNETCORE_FORWARDEDHEADERS_ENABLED the framework takes those away before we see them, and leaves these.
        || header.StartsWith("X-Original-", StringComparison.OrdinalIgnoreCase);

    private bool IsWelcome(string origin, HttpRequest request) => settings.Origins
        .Append($"{request.Scheme}://{request.Headers.Host}")
        .Any(welcome => welcome == "*" || welcome.Equals(origin, StringComparison.OrdinalIgnoreCase));
}
