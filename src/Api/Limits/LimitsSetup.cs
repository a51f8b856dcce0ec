using Deblur.Api.Access;
using MinDataRate = Microsoft.AspNetCore.Server.Kestrel.Core.MinDataRate;

namespace Deblur.Api.Limits;

internal static class LimitsSetup
{
    private const int LeastBytesPerSecond = 240;

    // The ids of the largest ZIP take over 9 KB with their hyphens and encoded commas, and Kestrel's own limit is 8.
    private const int MostRequestLineBytes = 16 << 10;

    private static readonly TimeSpan KestrelsGrace = TimeSpan.FromSeconds(5);

    public static void AddLimits(this WebApplicationBuilder builder)
    {
        var settings = new LimitsSettings(builder.Configuration, new AccessSettings(builder.Configuration));
        builder.Services.AddSingleton(settings).AddSingleton<OwnerLimits>();
        foreach (var doubt in settings.Doubts)
        {
            builder.Services.AddSingleton(doubt);
        }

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
