using System.Text.Json;
using Deblur.Api.Monitoring;
using Deblur.Infrastructure.Buckets;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Storage;

namespace Deblur.Api.Errors;

/// <summary>Turns every refusal and fault into a <see cref="Problem"/>.</summary>
internal sealed class ProblemMiddleware(RequestDelegate next, ILogger<ProblemMiddleware> logger)
{
    private static readonly JsonSerializerOptions Json = new Microsoft.AspNetCore.Http.Json.JsonOptions().SerializerOptions;

    public async Task InvokeAsync(HttpContext context)
    {
        Problem? problem;
        try
        {
            await next(context);
            problem = context.Response.HasStarted ? null : ForBareStatus(context);
        }
        catch (Exception) when (context.RequestAborted.IsCancellationRequested)
        {
            return;
        }
        catch (Exception fault)
        {
            problem = ForFault(fault);
            if (context.Response.HasStarted)
            {
                context.Abort();
                return;
            }
        }

        if (problem is not null)
        {
            await WriteAsync(context.Response, problem);
        }
    }

    private static Problem? ForBareStatus(HttpContext context) => context.Response.StatusCode switch
    {
        404 => Problem.Of(Problems.NotFound, "There is no such route or job. The routes are described at /swagger."),
        405 => Problem.Of(Problems.MethodNotAllowed, $"This route takes {context.Response.Headers.Allow}."),
        412 => Problem.Of(Problems.PreconditionFailed, "The picture has another ETag. Ask again without the condition."),
        416 => Problem.Of(Problems.RangeNotSatisfiable, "The range lies outside the file, whose length is in Content-Range."),
        _ => null,
    };

    private static TimeSpan RetryAfter(string code) => code switch
    {
        Problems.DailyQuota => TimeSpan.FromDays(1) - DateTime.UtcNow.TimeOfDay,
        Problems.StorageQuota => TimeSpan.FromMinutes(1),
        Problems.TooManyJobs => TimeSpan.FromSeconds(5),
        _ => TimeSpan.FromSeconds(2),
    };

    private static Task WriteAsync(HttpResponse response, Problem problem)
    {
        response.StatusCode = problem.Status;
        response.Headers.ContentDisposition = default;
        if (problem.Status is 429 or 503)
        {
            response.Headers.TryAdd("Retry-After", $"{Math.Ceiling(RetryAfter(problem.Code).TotalSeconds)}");
        }

        if (problem.Status is 401)
        {
            response.Headers.TryAdd("WWW-Authenticate", "Bearer");
        }

        // Without a length, an HTTP/1.0 proxy learns that the answer is whole only when the connection closes, after the upload.
        var body = JsonSerializer.SerializeToUtf8Bytes(problem, Json);
        (response.ContentType, response.ContentLength) = (Problem.MediaType, body.Length);
        return response.Body.WriteAsync(body).AsTask();
    }

    private Problem ForFault(Exception fault)
    {
        if (fault is BucketAwayException)
        {
            return Problem.Of(Problems.StorageUnavailable, "The store that holds the pictures is away. Try again in a moment.");
        }

        if (fault is FileErasedException)
        {
            return Problem.Of(Problems.NotFound, "The job or upload was erased while its file was being read.");
        }

        if ((Outage.Caused(fault) ? Problems.DatabaseAway() : fault) is DeblurException refusal)
        {
            return Problem.Of(refusal.Code, refusal.Message);
        }

        if (fault is BadHttpRequestException)
        {
            return Problem.Of(Problems.MalformedRequest, fault.Message);
        }

        logger.RequestFaulted(fault);
        return Problem.Of(Problems.InternalError, "The request met a fault in Deblur. The operator finds it in the log.");
    }
}
