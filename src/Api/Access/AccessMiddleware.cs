using Deblur.Api.Errors;
using Deblur.Api.Limits;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Storage;

namespace Deblur.Api.Access;

/// <summary>Admits requests to the jobs and to the operator's routes, by path, so that a new route cannot be left open.</summary>
internal sealed class AccessMiddleware(
    RequestDelegate next,
    AccessSettings settings,
    Credentials credentials,
    LinkSigner links,
    OwnerLimits limits,
    JobReader jobs,
    DatabaseSetup setup)
{
    public const string JobsPath = "/v1/jobs";
    public const string MetricsPath = "/metrics";
    public const string DashboardPath = "/hangfire";

    public async Task InvokeAsync(HttpContext context)
    {
        var path = context.Request.Path;
        if (path.StartsWithSegments(JobsPath))
        {
            RequireDatabase();
            var caller = await IdentifyAsync(context);
            limits.CountRequest(caller, context.Response);
            context.Features.Set(caller);
        }
        else if (path.StartsWithSegments(MetricsPath) || path.StartsWithSegments(DashboardPath))
        {
            await RequireAdminAsync(context);
            RequireDatabase();
        }

        await next(context);
    }

    private void RequireDatabase()
    {
        if (!setup.Done.IsCompleted)
        {
            throw Problems.DatabaseAway();
        }
    }

    private async Task<Caller> IdentifyAsync(HttpContext context)
    {
        if (!settings.IsAuthenticated)
        {
            return Caller.Anonymous;
        }

        if (await credentials.IdentifyAsync(context) is { } caller)
        {
            return caller;
        }

        return context.Request.Query[LinkSigner.Parameter].ToString() is { Length: > 0 } token
            ? await FollowLinkAsync(context.Request, token)
            : throw new DeblurException(
                Problems.Unauthorized,
                "A valid key or token is needed. Send it as 'Authorization: Bearer …', or a key as 'X-Api-Key: …'.");
    }

    private async Task<Caller> FollowLinkAsync(HttpRequest request, string token)
    {
        if ((HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method))
            && Guid.TryParse(request.RouteValues["id"] as string, out var id)
            && links.Check(id, token) is { } expiry)
        {
            return new Caller(await jobs.OwnerOfAsync(id) ?? throw Problems.NoSuchJob(id), expiry);
        }

        throw new DeblurException(
            Problems.InvalidLink, "The link has expired, or does not allow this. Get the job with a key or token, and use its new links.");
    }

    private async Task RequireAdminAsync(HttpContext context)
    {
        if ((!settings.IsAuthenticated && settings.AdminKey is null) || credentials.IsAdmin(context.Request))
        {
            return;
        }

        context.Response.Headers.WWWAuthenticate = "Basic realm=\"Deblur\", charset=\"UTF-8\"";
        throw new DeblurException(
            await credentials.IdentifyAsync(context) is null ? Problems.Unauthorized : Problems.Forbidden,
            "This route needs the key that is set as Auth__AdminKey: as a bearer token, in X-Api-Key, or as the password in a browser.");
    }
}
