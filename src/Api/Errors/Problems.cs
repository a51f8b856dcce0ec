using Deblur.Imaging.Formats;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Usage;

namespace Deblur.Api.Errors;

/// <summary>Every error code. To answer with one, throw a <see cref="DeblurException"/>.</summary>
internal static class Problems
{
    public const string MalformedRequest = "malformed_request";
    public const string Unauthorized = "unauthorized";
    public const string InvalidLink = "invalid_link";
    public const string Forbidden = "forbidden";
    public const string ForeignRequest = "foreign_request";
    public const string NotFound = "not_found";
    public const string MethodNotAllowed = "method_not_allowed";
    public const string NoResult = "no_result";
    public const string NoKernel = "no_kernel";
    public const string NoMask = "no_mask";
    public const string NoMap = "no_map";
    public const string OffsetMismatch = "offset_mismatch";
    public const string UploadUnfinished = "upload_unfinished";
    public const string AlreadyEnded = "already_ended";
    public const string PreconditionFailed = "precondition_failed";
    public const string UnsupportedVersion = "unsupported_version";
    public const string UploadTooLarge = "upload_too_large";
    public const string WrongContentType = "wrong_content_type";
    public const string RangeNotSatisfiable = "range_not_satisfiable";
    public const string MissingImage = "missing_image";
    public const string KernelUnavailable = "kernel_unavailable";
    public const string IdempotencyKeyReused = "idempotency_key_reused";
    public const string InvalidWebhook = "invalid_webhook";
    public const string TooManyRequests = "too_many_requests";
    public const string TooManyJobs = Quota.TooManyJobs;
    public const string TooManyStreams = "too_many_streams";
    public const string TooManyUploads = Quota.TooManyUploads;
    public const string TooManyDownloads = "too_many_downloads";
    public const string StorageQuota = Quota.StorageQuota;
    public const string DailyQuota = Quota.DailyQuota;
    public const string InternalError = Ending.InternalError;
    public const string DatabaseUnavailable = "database_unavailable";
    public const string StorageUnavailable = "storage_unavailable";
    public const string IdentityProviderUnavailable = "identity_provider_unavailable";

    public static string[] OfEveryJobRoute { get; } =
        [Unauthorized, ForeignRequest, TooManyRequests, DatabaseUnavailable, IdentityProviderUnavailable];

    public static IReadOnlyDictionary<string, (int Status, string Meaning)> All { get; } =
        new Dictionary<string, (int, string)>(ErrorCodes.Meanings.ToDictionary(
            entry => entry.Key, entry => ((int)ErrorCodes.KindOf(entry.Key), entry.Value)))
        {
            [MalformedRequest] = (400, "The request cannot be parsed."),
            [Unauthorized] = (401, "The key or token is missing or wrong."),
            [InvalidLink] = (401, "The link has expired, was changed, or is used for something other than reading its job."),
            [Forbidden] = (403, "The admin key is needed."),
            [ForeignRequest] =
                (403, "Without authentication, requests for another host, from another site or through a proxy are refused."),
            [NotFound] = (404, "There is no such job, upload or route."),
            [MethodNotAllowed] = (405, "The route does not take this HTTP method."),
            [NoResult] = (409, "The picture does not exist, because the job is not so far, or makes none."),
            [NoKernel] = (409, "The job has no kernel."),
            [NoMask] = (409, "The job was given no mask."),
            [NoMap] = (409, "The job has no map of the blur."),
            [OffsetMismatch] = (409, "Upload-Offset is not where the upload has got to."),
            [UploadUnfinished] = (409, "The upload that the job names still lacks bytes."),
            [AlreadyEnded] = (409, "The job has already ended."),
            [PreconditionFailed] = (412, "If-Match does not name this picture."),
            [UnsupportedVersion] = (412, "Tus-Resumable is missing, or is not 1.0.0."),
            [UploadTooLarge] = (413, "The upload has more bytes than the limit, or than it declared."),
            [WrongContentType] = (415, "A piece of an upload is not sent as application/offset+octet-stream."),
            [RangeNotSatisfiable] = (416, "The range lies outside the picture's file."),
            [MissingImage] = (422, "The form has none of image, upload and imageFrom."),
            [KernelUnavailable] = (422, "The job that kernelFrom names has no kernel."),
            [IdempotencyKeyReused] = (422, "The idempotency key was used with other content."),
            [InvalidWebhook] = (422, "The webhook's address is not one that is called, or webhooks are off."),
            [TooManyRequests] = (429, "The owner has sent too many requests this minute."),
            [TooManyJobs] = (429, "The owner has too many queued jobs."),
            [TooManyStreams] = (429, "The owner has too many open streams and waits."),
            [TooManyUploads] = (429, "The owner has too many uploads in progress."),
            [TooManyDownloads] = (429, "The owner has too many downloads in progress."),
            [StorageQuota] = (429, "The owner's jobs and uploads would hold more bytes than the limit."),
            [DailyQuota] = (429, "The owner's jobs of today would have more megapixels than the limit."),
            [InternalError] = (500, "Deblur has a fault."),
            [DatabaseUnavailable] = (503, "The database is away."),
            [StorageUnavailable] = (503, "The object store is away."),
            [IdentityProviderUnavailable] = (503, "The token cannot be checked, because the identity provider gives no keys."),
            [Ending.TimeLimitExceeded] = (422, "The job ran past the time limit."),
            [Ending.OutOfMemory] = (413, "The picture needs more memory than the worker has."),
            [Ending.WorkerLost] = (500, "The job's worker died each time that it was started."),
        };

    /// <summary>The same answer whether the job is another's or nobody's.</summary>
    public static DeblurException NoSuchJob(Guid id) => new(NotFound, $"There is no job {id}. It may have been deleted, or have expired.");

    public static DeblurException NoSuchUpload(Guid id) => new(
        NotFound, $"There is no upload {id}. It may be deleted or expired. Once a job has used it, name that job in imageFrom.");

    public static DeblurException DatabaseAway() => new(DatabaseUnavailable, "The database is away. Try again in a moment.");
}
