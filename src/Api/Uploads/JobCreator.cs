using System.Diagnostics;
using Deblur.Api.Access;
using Deblur.Api.Errors;
using Deblur.Api.Limits;
using Deblur.Api.Monitoring;
using Deblur.Api.Requests;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Queue;

namespace Deblur.Api.Uploads;

/// <summary>Makes a job from a request, or finds the one that an earlier try of that request made.</summary>
internal sealed class JobCreator(
    FormChecker checker, JobIntake intake, LimitsSettings limits, OwnerLimits owners, ILogger<JobCreator> logger)
{
    private const int LongestKey = 255;

    public static RequestParameter IdempotencyKey { get; } = RequestParameter.Header(
        "Idempotency-Key",
        "Any text of your own, such as a UUID. For 24 hours, a repeat of the request with the same key gives the first job.",
        "6f1c0b1e-3c56-4e0b-9a57-0d8f2a7c4e19");

    public async Task<Job> CreateAsync(HttpContext context, Caller caller)
    {
        var (key, allowance) = (ReadKey(context.Request), limits.For(caller));
        using var place = owners.BeginUpload(caller);

        // An owner with no room is refused before the upload is read. The key is looked up second, in case its job is what took the room.
        var refusal = await intake.WhyNoRoomAsync(caller.Owner, allowance.ToQuota());
        var job = key is null ? null : await intake.FindByKeyAsync(caller.Owner, key);
        if (refusal is not null && job is null)
        {
            throw refusal;
        }

        using var form = new JobForm();
        using var reader = new FormReader(context.Request, allowance.MaxUploadBytes, limits.UploadIdleTime);
        await reader.ReadIntoAsync(form);
        var fingerprint = key is null ? null : await form.FingerprintAsync();
        try
        {
            job ??= await AddAsync(form, caller, key, fingerprint, context.RequestAborted);
        }
        catch (Exception fault) when (key is not null && fault is DeblurException or FileErasedException)
        {
            // Another try of this request may have just made the job, and so used up its upload.
            job = await intake.FindByKeyAsync(caller.Owner, key);
            if (job is null)
            {
                throw;
            }
        }

        Activity.Current?.SetTag("deblur.job.id", job.Id).SetTag("deblur.owner", job.Owner);
        return job.Fingerprint == fingerprint ? job : throw new DeblurException(
            Problems.IdempotencyKeyReused,
            "This Idempotency-Key was sent with another picture or other options. Use a new key for a new job.");
    }

    private static string? ReadKey(HttpRequest request) => IdempotencyKey.Read(request) switch
    {
        { Length: > LongestKey } => throw IdempotencyKey.Wrong($"at most {LongestKey} characters"),
        var key => key,
    };

    private async Task<Job> AddAsync(JobForm form, Caller caller, string? key, string? fingerprint, CancellationToken aborted)
    {
        var added = await checker.CheckAsync(form, caller);
        var job = added.Job with { IdempotencyKey = key, Fingerprint = fingerprint };
        try
        {
            var stored = await intake.AddAsync(added with { Job = job }, limits.For(caller).ToQuota(), aborted);
            if (stored.Id == job.Id)
            {
                logger.JobAccepted(job.Id, job.Owner, job.Width, job.Height, job.Settings.Method);
            }

            return stored;
        }
        catch (PictureGoneException)
        {
            throw added.Upload is { } upload ? Problems.NoSuchUpload(upload) : Problems.NoSuchJob(added.PictureFrom!.Value);
        }
    }
}
