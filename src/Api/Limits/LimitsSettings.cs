using Deblur.Api.Access;
using Deblur.Imaging.Formats;
using Deblur.Infrastructure.Settings;
using MinDataRate = Microsoft.AspNetCore.Server.Kestrel.Core.MinDataRate;

namespace Deblur.Api.Limits;

/// <summary>How much one upload may hold, and how much one owner may ask for.</summary>
internal sealed record LimitsSettings(
    int MaxUploadBytes, long MaxPixels, int MaxQueuedJobs, int RequestsPerMinute, int MaxStreams, int MaxUploads, TimeSpan UploadIdleTime)
{
    public static LimitsSettings Read(IConfiguration configuration) => new(
        configuration.Count("Limits:MaxUploadBytes", 100 << 20, max: Array.MaxLength),
        configuration.Amount("Limits:MaxPixels", PictureHeader.DefaultMaxPixels),
        configuration.Count("Limits:MaxQueuedJobs", 1_000),
        configuration.Count("Limits:RequestsPerMinute", 6_000),
        configuration.Count("Limits:MaxStreams", 256),
        configuration.Count("Limits:MaxUploads", 200),
        configuration.Duration("Limits:UploadIdleTime", TimeSpan.FromMinutes(1), max: TimeSpan.FromHours(1)));
}

internal static class LimitsSetup
{
    private const int LeastBytesPerSecond = 240;

    // The ids of the largest ZIP take over 9 KB with their hyphens and encoded commas, and Kestrel's own limit is 8.
    private const int MostRequestLineBytes = 16 << 10;

    private static readonly TimeSpan KestrelsGrace = TimeSpan.FromSeconds(5);

    public static void AddLimits(this WebApplicationBuilder builder)
    {
        var settings = LimitsSettings.Read(builder.Configuration);
        builder.Services.AddSingleton(settings).AddSingleton<OwnerLimits>();
        builder.WebHost.ConfigureKestrel(kestrel =>
        {
            // The form counts the bytes. Past its own limit Kestrel cuts the connection, and a client still sending never sees the 413.
            kestrel.Limits.MaxRequestBodySize = null;
            kestrel.Limits.MaxRequestLineSize = MostRequestLineBytes;

            // A phone's connection stalls for longer than Kestrel's own grace, in either direction.
            kestrel.Limits.MinRequestBodyDataRate = kestrel.Limits.MinResponseDataRate =
                new MinDataRate(LeastBytesPerSecond, settings.UploadIdleTime + KestrelsGrace);
        });
    }

    /// <summary>Counts each request against its owner's rate.</summary>
    public static RouteGroupBuilder CountRequests(this RouteGroupBuilder routes) => routes.AddEndpointFilter((call, next) =>
    {
        var context = call.HttpContext;
        context.RequestServices.GetRequiredService<OwnerLimits>().CountRequest(Caller.Of(context), context.Response);
        return next(call);
    });
}
