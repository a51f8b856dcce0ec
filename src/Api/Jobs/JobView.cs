using Deblur.Api.Errors;
using Deblur.Imaging;
using Deblur.Imaging.Formats;
using Deblur.Infrastructure.Jobs;

namespace Deblur.Api.Jobs;

/// <summary>One picture to deblur, and what became of it.</summary>
/// <param name="Id" example="0194f3c2-7b1e-7c3a-9d2f-5a8e6b4c1d70">Names the job in routes, <c>imageFrom</c> and <c>kernelFrom</c>.</param>
/// <param name="Status" example="succeeded">The job has ended once this is succeeded, failed or cancelled.</param>
/// <param name="Task" example="deblur">deblur; or check, which only measures the blur and makes no picture.</param>
/// <param name="QueuePosition" example="3">How many jobs will start first, as now foreseen. Null unless it is queued, and in lists.</param>
/// <param name="Method" example="auto">The method that was asked for.</param>
/// <param name="Progress" example="1">From 0 to 1. It begins again if the job moves to another worker.</param>
/// <param name="Stage" example="done">For showing to people: queued, decoding, estimating, restoring, measuring or done.</param>
/// <param name="CreatedAt" example="2026-03-01T12:00:00.120Z">When it was accepted.</param>
/// <param name="StartedAt" example="2026-03-01T12:00:00.160Z">When its latest start began; null while it is queued.</param>
/// <param name="FinishedAt" example="2026-03-01T12:00:02.080Z">When it ended.</param>
/// <param name="ExpiresAt" example="2026-03-08T12:00:02.080Z">When it is erased. Until it ends, the earliest that this can be.</param>
/// <param name="Attempts" example="1">Its starts, less those that a stopping worker handed back.</param>
/// <param name="Image">The picture that was sent.</param>
/// <param name="HasPreview" example="true">Whether the input's preview and thumbnail exist. They come early in the work.</param>
/// <param name="Options" example='{"smoothing": 1.5}'>What the request set, other than the image. A file shows as its name.</param>
/// <param name="Check">Whether the input is blurred, once a check or a job of the method auto has succeeded.</param>
/// <param name="Outcome" example="deblurred">Unless deblurred, the result is the input, and a notice says why. Null for a check.</param>
/// <param name="Confidence" example="0.93">The chance that restoring makes it visibly better, and nowhere plainly worse.</param>
/// <param name="Light" example="linear">The light in which the blur was removed: linear or stored.</param>
/// <param name="Kernel">The blur at the centre of the picture, or of its blurred part; null where the picture is unchanged.</param>
/// <param name="Field">How the blur differs across the picture; null where kernel is.</param>
/// <param name="Finish" example="learned">What followed the deconvolution: learned or plain; null where kernel is.</param>
/// <param name="Metrics">Measurements, once it has succeeded.</param>
/// <param name="Warnings" example="[]">What the user should know, in plain words.</param>
/// <param name="Notices">The same, each with a code.</param>
/// <param name="Error">Why it failed.</param>
/// <param name="Links">Where to read more.</param>
internal sealed record JobView(
    Guid Id,
    JobStatus Status,
    JobTask Task,
    int? QueuePosition,
    string Method,
    double Progress,
    string Stage,
    DateTime CreatedAt,
    DateTime? StartedAt,
    DateTime? FinishedAt,
    DateTime ExpiresAt,
    int Attempts,
    JobImage Image,
    bool HasPreview,
    IReadOnlyDictionary<string, object> Options,
    CheckView? Check,
    Outcome? Outcome,
    double? Confidence,
    Light? Light,
    KernelSummary? Kernel,
    FieldSummary? Field,
    Finish? Finish,
    JobMetrics? Metrics,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<NoticeView> Notices,
    Problem? Error,
    JobLinks Links);

/// <summary>The picture that was sent.</summary>
/// <param name="Name" example="street.jpg">The client's name for the file. It is the user's text: escape it where it is shown.</param>
/// <param name="Width" example="4032">Of the upright picture.</param>
/// <param name="Height" example="3024">Of the upright picture.</param>
/// <param name="Format" example="jpeg">Told from the content.</param>
internal sealed record JobImage(string Name, int Width, int Height, PictureFormat Format);

/// <summary>Whether a picture is blurred, and how.</summary>
/// <param name="Verdict" example="blurred">partlyBlurred means that something is in focus and something is not, which may be meant.</param>
/// <param name="Blurred" example="0.98">The chance that nothing in the picture is sharp.</param>
/// <param name="Kind" example="shake">Of the blur in the blurred part; null if the picture is sharp or featureless.</param>
/// <param name="Size" example="23">The blur's longest extent in the picture's pixels; 0 where kind is null.</param>
/// <param name="Share" example="0.94">The blurred share of what has detail, from 0 to 1.</param>
internal sealed record CheckView(BlurVerdict Verdict, double Blurred, BlurKind? Kind, int Size, double Share);

/// <summary>Something that the user should know about a result.</summary>
/// <param name="Code" example="blur_not_found">Names what happened, and never changes. Later versions may add codes.</param>
/// <param name="Message" example="No one blur explains the picture.">The same in plain English. Its wording can change.</param>
/// <param name="Try" example='["region", "always"]'>The options that are worth trying next. Often there are none.</param>
internal sealed record NoticeView(string Code, string Message, IReadOnlyList<string> Try);

/// <summary>Paths on this service that need no headers. With authentication on, each has a token that reads this job for a time.</summary>
/// <param name="Self" example="/v1/jobs/0194f3c2-7b1e-7c3a-9d2f-5a8e6b4c1d70">The job.</param>
/// <param name="Events" example="/v1/jobs/0194f3c2-7b1e-7c3a-9d2f-5a8e6b4c1d70/events">Its changes, as server-sent events.</param>
/// <param name="Result" example="/v1/jobs/0194f3c2-7b1e-7c3a-9d2f-5a8e6b4c1d70/result">The sharp picture.</param>
/// <param name="Original" example="/v1/jobs/0194f3c2-7b1e-7c3a-9d2f-5a8e6b4c1d70/original">The picture that was sent.</param>
/// <param name="Kernel" example="/v1/jobs/0194f3c2-7b1e-7c3a-9d2f-5a8e6b4c1d70/kernel">The kernel's weights.</param>
/// <param name="Field" example="/v1/jobs/0194f3c2-7b1e-7c3a-9d2f-5a8e6b4c1d70/field">The blur everywhere.</param>
/// <param name="Map" example="/v1/jobs/0194f3c2-7b1e-7c3a-9d2f-5a8e6b4c1d70/map">The blur's size at each place.</param>
internal sealed record JobLinks(string Self, string Events, string Result, string Original, string Kernel, string Field, string Map);

/// <summary>Some of the owner's jobs, newest first.</summary>
/// <param name="Items">The jobs.</param>
/// <param name="Next" example="0194f3c27b1e7c3a9d2f5a8e6b4c1d70">The <c>cursor</c> for the next page; null on the last.</param>
internal sealed record JobPage(IReadOnlyList<JobView> Items, string? Next);
