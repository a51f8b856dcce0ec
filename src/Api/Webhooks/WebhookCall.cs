using Deblur.Api.Jobs;

namespace Deblur.Api.Webhooks;

/// <summary>What a job's webhookUrl is sent when the job ends.</summary>
/// <param name="Type" example="job.succeeded">job.succeeded, job.failed or job.cancelled.</param>
/// <param name="Timestamp" example="2026-03-01T12:00:02.080Z">When the job ended.</param>
/// <param name="Data">The whole job.</param>
internal sealed record WebhookCall(string Type, DateTime Timestamp, JobView Data);
