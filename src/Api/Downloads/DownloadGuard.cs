using Deblur.Api.Access;
using Deblur.Api.Errors;
using Deblur.Api.Limits;

namespace Deblur.Api.Downloads;

/// <summary>Counts downloads, and cuts one that stalls, since each holds a part of its file in memory.</summary>
internal static class DownloadGuard
{
    public static RouteGroupBuilder AsDownloads(this RouteGroupBuilder routes)
    {
        var downloads = routes.MapGroup("").WithErrors(Problems.TooManyDownloads);

        // A filter would end before the answer is sent.
        ((IEndpointConventionBuilder)downloads).Finally(endpoint =>
        {
            var send = endpoint.RequestDelegate!;
            endpoint.RequestDelegate = context => GuardAsync(context, send);
        });
        return downloads;
    }

    private static async Task GuardAsync(HttpContext context, RequestDelegate send)
    {
        using var place = await context.RequestServices.GetRequiredService<OwnerLimits>().BeginDownloadAsync(Caller.Of(context));
        var body = context.Response.Body;
        var idleTime = context.RequestServices.GetRequiredService<LimitsSettings>().UploadIdleTime;
        context.Response.Body = new ImpatientStream(body, idleTime, context.Abort);
        try
        {
            await send(context);
            if (context.Response.BodyWriter.UnflushedBytes > 0)
            {
                await context.Response.BodyWriter.FlushAsync(context.RequestAborted);
            }
        }
        finally
        {
            context.Response.Body = body;
        }
    }
}
