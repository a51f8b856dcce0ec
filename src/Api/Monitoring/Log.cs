namespace Deblur.Api.Monitoring;

/// <summary>Everything that the API writes to the log. Keys, links, webhook addresses and file names are never in it.</summary>
internal static partial class Log
{
    [LoggerMessage(LogLevel.Information, "Job {JobId} accepted: {Width} x {Height}, method {Method}. Owner: {Owner}")]
    public static partial void JobAccepted(this ILogger logger, Guid jobId, string owner, int width, int height, string method);

    [LoggerMessage(LogLevel.Information, "Job {JobId} was cancelled with the admin key. Owner: {Owner}")]
    public static partial void JobCancelledByAdmin(this ILogger logger, Guid jobId, string owner);

    [LoggerMessage(LogLevel.Error, "A request met a fault in Deblur")]
    public static partial void RequestFaulted(this ILogger logger, Exception fault);

    [LoggerMessage(LogLevel.Warning, "Tokens cannot be checked, because Auth__Jwt__Authority is wrong or does not answer: {Reason}")]
    public static partial void IdentityProviderAway(this ILogger logger, string reason);

    [LoggerMessage(LogLevel.Information, "A token was refused: {Reason}")]
    public static partial void TokenRefused(this ILogger logger, string reason);

    [LoggerMessage(LogLevel.Information, "Open {Address} in a browser to deblur a picture")]
    public static partial void PageIsAt(this ILogger logger, string address);

    [LoggerMessage(LogLevel.Information, "The webhook of job {JobId} was delivered. Owner: {Owner}")]
    public static partial void WebhookDelivered(this ILogger logger, Guid jobId, string owner);

    [LoggerMessage(LogLevel.Warning, "The webhook of job {JobId} of {Owner} failed in attempt {Attempt} of {MaxAttempts}: {Reason}")]
    public static partial void WebhookFailed(this ILogger logger, Guid jobId, string owner, int attempt, int maxAttempts, string reason);

    [LoggerMessage(LogLevel.Error, "The webhook of job {JobId} met a fault in Deblur. Owner: {Owner}")]
    public static partial void WebhookFaulted(this ILogger logger, Exception fault, Guid jobId, string owner);
}
