using Deblur.Api.Access;
using Deblur.Api.Requests;
using Microsoft.OpenApi;

namespace Deblur.Api.Jobs;

/// <summary>Names the query parameters that a route does not know. They are not refused, since caches and links add some.</summary>
internal static class IgnoredParameters
{
    private const int MostNamed = 8;
    private const int LongestName = 40;

    public static RouteGroupBuilder ReportIgnoredParameters(this RouteGroupBuilder routes) => routes.AddEndpointFilter((call, next) =>
    {
        // A new job's route reports for itself, because its query holds the options when the body is a picture.
        if (!HttpMethods.IsPost(call.HttpContext.Request.Method))
        {
            Report(call.HttpContext);
        }

        return next(call);
    });

    public static void Report(HttpContext context)
    {
        var known = context.GetEndpoint()!.Metadata.GetOrderedMetadata<RequestParameter>()
            .Where(parameter => parameter.In == ParameterLocation.Query)
            .Select(parameter => parameter.Name)
            .Append(LinkSigner.Parameter);
        if (context.Request.Query.Keys.Except(known, StringComparer.OrdinalIgnoreCase).Take(MostNamed).ToList() is [_, ..] unknown)
        {
            var harmless = unknown.Select(name => Uri.EscapeDataString(string.Concat(name.EnumerateRunes().Take(LongestName))));
            context.Response.Headers[ResponseHeaders.IgnoredParameters] = string.Join(", ", harmless);
        }
    }
}
