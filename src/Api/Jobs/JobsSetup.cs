using System.Text.Json;
using System.Text.Json.Serialization;
using Deblur.Api.Access;
using Deblur.Api.Errors;
using Deblur.Imaging;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Queue;
using Deblur.Infrastructure.Usage;

namespace Deblur.Api.Jobs;

internal static class JobsSetup
{
    public static void AddJobs(this WebApplicationBuilder builder) => builder.Services
        .AddSingleton<JobReader>()
        .AddSingleton<UsageReader>()
        .AddSingleton<JobViews>()
        .AddSingleton<JobFollower>()
        .AddHostedService<ChangeListener>()
        .ConfigureHttpJsonOptions(json => json.SerializerOptions.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase)));

    /// <summary>The caller's job, or 404.</summary>
    public static async Task<Job> GetAsync(this JobReader jobs, Caller caller, Guid id) =>
        await jobs.FindAsync(caller.Owner, id) ?? throw Problems.NoSuchJob(id);

    /// <summary>The name in JSON.</summary>
    public static string Name(this JobStatus status) => JsonNamingPolicy.CamelCase.ConvertName(status.ToString());

    /// <summary>Says why a job has no result or no kernel.</summary>
    public static string WhyNothing(this Job job) => job.Status switch
    {
        JobStatus.Succeeded when job.Settings.Task == JobTask.Check =>
            "The job only checked the picture. To restore it, make a job that names this one in imageFrom.",
        JobStatus.Succeeded => "The picture was left as it was, and the job's warnings say why.",
        JobStatus.Failed => $"The job failed: {job.ErrorDetail}",
        JobStatus.Cancelled => "The job was cancelled.",
        _ => $"The job is {job.Status.Name()}. Wait for it with 'Prefer: wait=60' or its events.",
    };
}
