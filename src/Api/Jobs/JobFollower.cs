using System.Globalization;
using System.Text.RegularExpressions;
using Deblur.Api.Access;
using Deblur.Api.Errors;
using Deblur.Api.Requests;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Queue;
using Deblur.Infrastructure.Storage;

namespace Deblur.Api.Jobs;

/// <summary>Follows a job for a waiting client, holding no database connection in between.</summary>
internal sealed partial class JobFollower(JobReader jobs, JobChanges changes, IHostApplicationLifetime lifetime)
{
    private const int LongestWaitSeconds = 60;

    private static readonly TimeSpan LongestStream = TimeSpan.FromDays(1);

    public static RequestParameter Prefer { get; } = RequestParameter.Header(
        "Prefer", $"wait=N holds the answer until the job ends, for N seconds at most (up to {LongestWaitSeconds}).", "wait=30");

    /// <summary>The wait that the request asks for. As RFC 7240 says, a preference that cannot be read is ignored.</summary>
    public static TimeSpan? WaitAskedFor(HttpRequest request) =>
        WaitPreference().Match(request.Headers[Prefer.Name].ToString()) is { Success: true } wait
            ? TimeSpan.FromSeconds(Math.Min(double.Parse(wait.Groups[1].ValueSpan, CultureInfo.InvariantCulture), LongestWaitSeconds))
            : null;

    /// <summary>The job once it has ended, or as it is after <paramref name="wait"/>.</summary>
    public async Task<Job> WaitAsync(Job job, Caller caller, TimeSpan wait, HttpContext context)
    {
        context.Response.Headers["Preference-Applied"] = $"wait={wait.TotalSeconds}";
        return job.HasEnded
            ? job
            : await FollowAsync(job, caller, wait, _ => Task.CompletedTask, context.RequestAborted) ?? throw Problems.NoSuchJob(job.Id);
    }

    /// <summary>Calls <paramref name="seen"/> at each look at the job, changed or not, until it ends.</summary>
    public Task StreamAsync(Job job, Caller caller, Func<Job, Task> seen, CancellationToken aborted) =>
        FollowAsync(job, caller, LongestStream, seen, aborted);

    [GeneratedRegex("""(?:^|[,;])\s*wait\s*=\s*"?([0-9]+)""", RegexOptions.IgnoreCase)]
    private static partial Regex WaitPreference();

    /// <returns>The job as last seen; null if it was deleted.</returns>
    private async Task<Job?> FollowAsync(Job job, Caller caller, TimeSpan limit, Func<Job, Task> seen, CancellationToken aborted)
    {
        var linkLeft = caller.LinkExpiry - DateTimeOffset.UtcNow ?? limit;
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(aborted, lifetime.ApplicationStopping);
        stop.CancelAfter(TimeSpan.FromTicks(Math.Clamp(linkLeft.Ticks, 0, limit.Ticks)));
        using var watch = changes.StartWatching(job.Id);
        try
        {
            while (await Outage.RideOutAsync(() => jobs.FindAsync(caller.Owner, job.Id), stop.Token) is { } latest)
            {
                await seen(job = latest);
                if (job.HasEnded)
                {
                    return job;
                }

                await watch.WaitAsync(stop.Token);
            }

            return null;
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return job;
        }
    }
}
