using Deblur.Api.Monitoring;
using Deblur.Api.OpenApi;
using Deblur.Api.Operations;
using Microsoft.Extensions.FileProviders;

namespace Deblur.Api.Page;

/// <summary>The web page, and what browsers are told about every answer.</summary>
internal static class PageSetup
{
    private const string Restrictions = "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";
    private const string Policy = $"default-src 'self'; img-src 'self' blob:; {Restrictions}";

    // Swagger UI and Hangfire's dashboard style themselves inline, and the former shows a downloaded picture as a blob.
    private const string ToolPolicy = $"default-src 'self'; img-src 'self' data: blob:; style-src 'self' 'unsafe-inline'; {Restrictions}";

    public static void UseSecurityHeaders(this WebApplication app) => app.Use((context, next) =>
    {
        var (path, headers) = (context.Request.Path, context.Response.Headers);
        var isTool = path.StartsWithSegments(ApiDocument.Path) || path.StartsWithSegments(OperatorRoutes.DashboardPath);
        headers.ContentSecurityPolicy = isTool ? ToolPolicy : Policy;
        headers.XContentTypeOptions = "nosniff";
        headers["Referrer-Policy"] = "same-origin";

        // A browser may keep a copy but must ask first, so an upgrade shows at once and a deleted picture is gone.
        headers.CacheControl = "private, no-cache";
        return next(context);
    });

    public static void UsePage(this WebApplication app)
    {
        var folder = Path.Combine(AppContext.BaseDirectory, "wwwroot");
        if (Directory.Exists(folder))
        {
            app.UseFileServer(new FileServerOptions { FileProvider = new PhysicalFileProvider(folder) });
            app.Lifetime.ApplicationStarted.Register(() => Greet(app));
        }
    }

    private static void Greet(WebApplication app)
    {
        if (app.Urls.Select(BindingAddress.Parse).FirstOrDefault(address => !address.IsUnixPipe) is { } first)
        {
            var address = $"{first.Scheme}://{(first.Host is "[::]" or "0.0.0.0" ? "localhost" : first.Host)}:{first.Port}/";
            app.Logger.PageIsAt(address);
        }
    }
}
