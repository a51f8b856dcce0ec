namespace Deblur.Api.Requests;

/// <summary>The headers of our answers that are not among HTTP's own.</summary>
internal static class ResponseHeaders
{
    public const string IgnoredParameters = "Deblur-Ignored-Parameters";
    public const string TusResumable = "Tus-Resumable";
    public const string TusVersion = "Tus-Version";
    public const string TusExtension = "Tus-Extension";
    public const string TusMaxSize = "Tus-Max-Size";
    public const string UploadOffset = "Upload-Offset";
    public const string UploadLength = "Upload-Length";
    public const string UploadMetadata = "Upload-Metadata";
    public const string UploadExpires = "Upload-Expires";

    /// <summary>A page on another origin can read only the headers that are listed for it.</summary>
    public static string[] All { get; } =
        [IgnoredParameters, TusResumable, TusVersion, TusExtension, TusMaxSize, UploadOffset, UploadLength, UploadMetadata, UploadExpires];
}
