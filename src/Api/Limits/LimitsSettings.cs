using Deblur.Imaging;
using Deblur.Infrastructure.Hosting;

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
    public static void AddLimits(this WebApplicationBuilder builder)
    {
        builder.Services.AddSingleton(LimitsSettings.Read(builder.Configuration)).AddSingleton<OwnerLimits>();

        // The form counts the bytes. Past its own limit Kestrel cuts the connection, and a client still sending never sees the 413.
        builder.WebHost.ConfigureKestrel(kestrel => kestrel.Limits.MaxRequestBodySize = null);
    }
}
