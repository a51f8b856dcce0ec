using Deblur.Api.Errors;
using Deblur.Api.Jobs;
using Deblur.Imaging;
using Deblur.Imaging.Formats;
using Deblur.Infrastructure.Jobs;

namespace Deblur.Api.Operations;

/// <summary>A job as the operator sees it: without links, file names and options.</summary>
/// <param name="Id" example="0194f3c2-7b1e-7c3a-9d2f-5a8e6b4c1d70">As in the log.</param>
/// <param name="Owner" example="key:alice">key:NAME, jwt:SUBJECT or anonymous.</param>
/// <param name="Status" example="succeeded">The job has ended once this is succeeded, failed or cancelled.</param>
/// <param name="Task" example="deblur">deblur or check.</param>
/// <param name="Method" example="auto">The method that was asked for.</param>
/// <param name="CreatedAt" example="2026-03-01T12:00:00.120Z">When it was accepted.</param>
/// <param name="StartedAt" example="2026-03-01T12:00:00.160Z">When its latest start began.</param>
/// <param name="FinishedAt" example="2026-03-01T12:00:02.080Z">When it ended.</param>
/// <param name="Attempts" example="1">Its starts, less those that a stopping worker handed back.</param>
/// <param name="Width" example="4032">Of the upright picture.</param>
/// <param name="Height" example="3024">Of the upright picture.</param>
/// <param name="Format" example="jpeg">Of the picture's file.</param>
/// <param name="StoredBytes" example="9500000">What it counts for in its owner's usage.</param>
/// <param name="Seconds" example="1.9">Its compute time, once it has succeeded.</param>
/// <param name="Outcome" example="deblurred">Once a deblurring has succeeded.</param>
/// <param name="Error">Why it failed.</param>
internal sealed record JobRecord(
    Guid Id,
    string Owner,
    JobStatus Status,
    JobTask Task,
    string Method,
    DateTime CreatedAt,
    DateTime? StartedAt,
    DateTime? FinishedAt,
    int Attempts,
    int Width,
    int Height,
    PictureFormat Format,
    long StoredBytes,
    double? Seconds,
    Outcome? Outcome,
    Problem? Error)
{
    public static JobRecord Of(Job job) => new(
        job.Id, job.Owner, job.Status, job.Settings.Task, job.Settings.Method, job.CreatedAt, job.StartedAt, job.FinishedAt, job.Attempts,
        job.Width, job.Height, job.Format, job.StoredBytes, job.Report?.Metrics.Seconds, job.Report?.Outcome, JobViews.ErrorOf(job));
}

/// <summary>Some jobs, newest first.</summary>
/// <param name="Items">The jobs.</param>
/// <param name="Next" example="0194f3c27b1e7c3a9d2f5a8e6b4c1d70">The <c>cursor</c> for the next page; null on the last.</param>
internal sealed record JobRecordPage(IReadOnlyList<JobRecord> Items, string? Next);
