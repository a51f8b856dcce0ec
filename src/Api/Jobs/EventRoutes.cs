using System.Net.Mime;
using System.Text.Json;
using Deblur.Api.Access;
using Deblur.Api.Errors;
using Deblur.Api.Limits;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Queue;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.Extensions.Options;

namespace Deblur.Api.Jobs;

/// <summary>A job's changes as server-sent events.</summary>
internal static class EventRoutes
{
    public static void MapEvents(this RouteGroupBuilder jobs) => jobs.MapGet("{id:guid}/events", StreamAsync)
        .WithName("followJob")
        .WithSummary("Follow a job")
        .WithDescription(
            "Unnamed server-sent events with the job as data: one at once, then one at each change. The stream closes when the job ends "
            + "or is deleted. Close an EventSource at the last event, or it connects again.")
        .Produces<string>(StatusCodes.Status200OK, MediaTypeNames.Text.EventStream)
        .AllowLinks()
        .WithErrors(Problems.NotFound, Problems.TooManyStreams);

    private static async Task StreamAsync(
        Guid id,
        HttpResponse response,
        Caller caller,
        JobReader jobs,
        JobFollower follower,
        OwnerLimits limits,
        JobViews views,
        IOptions<JsonOptions> json)
    {
        var job = await jobs.GetAsync(caller, id);
        using var place = limits.OpenStream(caller);
        response.ContentType = MediaTypeNames.Text.EventStream;

        // nginx would otherwise hold the events back.
        response.Headers["X-Accel-Buffering"] = "no";
        var aborted = response.HttpContext.RequestAborted;
        object? sent = null;
        await follower.StreamAsync(job, caller, SendAsync, aborted);

        async Task SendAsync(Job latest)
        {
            var view = await views.ShowInQueueAsync(latest, caller);
            var state = (view.Status, view.Stage, view.Progress, view.Attempts, view.QueuePosition, view.HasPreview);
            var changed = !state.Equals(sent);
            sent = state;

            // A comment keeps proxies from closing a quiet stream.
            var text = changed ? $"data: {JsonSerializer.Serialize(view, json.Value.SerializerOptions)}" : ":";
            await response.WriteAsync($"{text}\n\n", aborted);
        }
    }
}
