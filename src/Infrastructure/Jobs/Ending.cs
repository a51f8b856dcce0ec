using System.Text.Json;
using Deblur.Imaging;

namespace Deblur.Infrastructure.Jobs;

/// <summary>How a job ends.</summary>
internal sealed record Ending(JobStatus Status)
{
    public const string TimeLimitExceeded = "time_limit_exceeded";
    public const string WorkerLost = "worker_lost";
    public const string OutOfMemory = "out_of_memory";
    public const string InternalError = "internal_error";

    public JobReport? Report { get; private init; }

    public IReadOnlyList<JobFile> Files { get; private init; } = [];

    public string? ErrorCode { get; private init; }

    public string? ErrorDetail { get; private init; }

    /// <summary>The outcome of a deblurring that succeeded, <c>checked</c> for a check that did, and otherwise the status.</summary>
    public string Label =>
        Report is { Outcome: null } ? "checked" : JsonNamingPolicy.CamelCase.ConvertName(Report?.Outcome?.ToString() ?? Status.ToString());

    public static Ending Success(JobReport report, IReadOnlyList<JobFile> files) =>
        new(JobStatus.Succeeded) { Report = report, Files = files };

    public static Ending Failure(string code, string detail) => new(JobStatus.Failed) { ErrorCode = code, ErrorDetail = detail };
}
