using System.Globalization;
using Deblur.Api.Access;
using Deblur.Api.Errors;
using Deblur.Api.Limits;
using Deblur.Api.Requests;
using Deblur.Infrastructure.Pictures;
using Deblur.Infrastructure.Storage;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.Net.Http.Headers;

namespace Deblur.Api.Uploads;

/// <summary>Resumable uploads, by tus 1.0.0 with its extensions creation, expiration and termination.</summary>
internal static class TusRoutes
{
    public const string UploadsPath = "/v1/uploads";
    public const string Append = "appendToUpload";
    public const string PieceType = "application/offset+octet-stream";

    private const string Version = "1.0.0";
    private const string Tag = "Uploads";

    private static readonly RequestParameter Resumable = RequestParameter.Header(ResponseHeaders.TusResumable, "Always needed.", Version);

    private static readonly RequestParameter Length = RequestParameter.Header(
        ResponseHeaders.UploadLength, "The bytes of the whole file.", "4194304");

    private static readonly RequestParameter Metadata = RequestParameter.Header(
        ResponseHeaders.UploadMetadata, "Keys with values in base64. filename becomes the picture's name.", "filename c3RyZWV0LmpwZw==");

    private static readonly RequestParameter Offset = RequestParameter.Header(
        ResponseHeaders.UploadOffset, "Where the piece begins, which must be where the upload has got to.", "0");

    /// <summary>What the protocol asks of every request, even of one that is refused before it reaches its route.</summary>
    public static void UseTus(this WebApplication app) => app.Use((context, next) =>
    {
        if (context.Request.Path.StartsWithSegments(UploadsPath))
        {
            context.Response.Headers[ResponseHeaders.TusResumable] = Version;
            context.Response.Headers.CacheControl = "no-store";

            // Android's HttpURLConnection cannot send PATCH.
            if (HttpMethods.IsPost(context.Request.Method) && context.Request.Headers["X-HTTP-Method-Override"] is [{ Length: > 0 } method])
            {
                context.Request.Method = method;
            }
        }

        return next(context);
    });

    /// <summary>A client may ask this before it has a key.</summary>
    public static void MapTusDiscovery(this WebApplication app)
    {
        foreach (var path in new[] { UploadsPath, $"{UploadsPath}/{{id:guid}}" })
        {
            app.MapMethods(path, [HttpMethods.Options], Describe).AllowAnonymous().ExcludeFromDescription();
        }
    }

    public static void MapTus(this RouteGroupBuilder owned)
    {
        var uploads = owned.MapGroup(UploadsPath).WithTags(Tag).WithMetadata(Resumable).WithErrors(Problems.UnsupportedVersion);
        uploads.AddEndpointFilter((call, next) =>
        {
            RequireVersion(call.HttpContext);
            return next(call);
        });
        uploads.MapPost("", CreateAsync)
            .WithName("createUpload")
            .WithSummary("Begin a resumable upload")
            .WithDescription("These routes are tus 1.0.0, so use a tus client. Location ends in the id that a job's upload field takes.")
            .WithMetadata(Length, Metadata)
            .WithErrors(Problems.MalformedRequest, Problems.UploadTooLarge, Problems.TooManyUploads, Problems.StorageQuota);
        uploads.MapMethods("{id:guid}", [HttpMethods.Head], ShowAsync)
            .WithName("getUpload")
            .WithSummary("Ask how far an upload has got")
            .WithDescription("The answer is in Upload-Offset.")
            .WithErrors(Problems.NotFound);
        uploads.MapPatch("{id:guid}", AppendAsync)
            .WithName(Append)
            .WithSummary("Send a piece of an upload")
            .WithDescription("Upload-Offset in the answer counts the bytes that are stored.")
            .WithMetadata(Offset)
            .WithErrors(Problems.MalformedRequest, Problems.NotFound, Problems.OffsetMismatch, Problems.UploadTooLarge)
            .WithErrors(Problems.WrongContentType, Problems.TooManyUploads, Problems.StorageUnavailable);
        uploads.MapDelete("{id:guid}", DeleteAsync)
            .WithName("deleteUpload")
            .WithSummary("Give up an upload")
            .WithDescription("Erases its bytes. Once a job has used the upload, they are the job's.")
            .WithErrors(Problems.NotFound);
    }

    private static void RequireVersion(HttpContext context)
    {
        if (Resumable.Read(context.Request) != Version)
        {
            context.Response.Headers[ResponseHeaders.TusVersion] = Version;
            throw new DeblurException(Problems.UnsupportedVersion, $"Send the header 'Tus-Resumable: {Version}', as a tus client does.");
        }
    }

    private static NoContent Describe(HttpResponse response, LimitsSettings limits)
    {
        response.Headers[ResponseHeaders.TusVersion] = Version;
        response.Headers[ResponseHeaders.TusExtension] = "creation,expiration,termination";
        response.Headers[ResponseHeaders.TusMaxSize] = $"{limits.Common.MaxUploadBytes}";
        return TypedResults.NoContent();
    }

    private static async Task<Created> CreateAsync(HttpContext context, Caller caller, UploadStore uploads, LimitsSettings limits)
    {
        var (allowance, metadata) = (limits.For(caller), Metadata.Read(context.Request));
        var length = ReadBytes(Length, context.Request);
        var wanted = length <= allowance.MaxUploadBytes
            ? new Upload(Guid.NewGuid(), caller.Owner, length, TusMetadata.FileNameIn(metadata), metadata)
            : throw RequestBody.TooLarge(allowance.MaxUploadBytes);
        var upload = await uploads.CreateAsync(wanted, allowance.ToQuota(), context.RequestAborted);
        WriteProgress(upload, context.Response);
        return TypedResults.Created($"{UploadsPath}/{upload.Id}");
    }

    private static async Task<Ok> ShowAsync(Guid id, HttpResponse response, Caller caller, UploadStore uploads)
    {
        var upload = await uploads.FindAsync(caller.Owner, id) ?? throw Problems.NoSuchUpload(id);
        WriteProgress(upload, response);
        response.Headers[ResponseHeaders.UploadLength] = $"{upload.Length}";
        response.Headers[ResponseHeaders.UploadMetadata] = upload.Metadata;
        return TypedResults.Ok();
    }

    private static async Task<NoContent> AppendAsync(
        Guid id, HttpContext context, Caller caller, UploadStore uploads, LimitsSettings limits, OwnerLimits owners)
    {
        if (!MediaTypeHeaderValue.TryParse(context.Request.ContentType, out var type)
            || !type.MediaType.Equals(PieceType, StringComparison.OrdinalIgnoreCase))
        {
            throw new DeblurException(Problems.WrongContentType, $"Send a piece with the header 'Content-Type: {PieceType}'.");
        }

        var offset = ReadBytes(Offset, context.Request);
        var upload = await uploads.FindAsync(caller.Owner, id) ?? throw Problems.NoSuchUpload(id);
        using var place = offset == upload.Received ? owners.BeginUpload(caller) : throw PieceReceiver.WrongOffset(upload);
        using var receiver = new PieceReceiver(uploads, upload);
        WriteProgress(await receiver.ReceiveAsync(context, limits.UploadIdleTime), context.Response);
        return TypedResults.NoContent();
    }

    private static async Task<NoContent> DeleteAsync(Guid id, Caller caller, UploadStore uploads) =>
        await uploads.DeleteAsync(caller.Owner, id) ? TypedResults.NoContent() : throw Problems.NoSuchUpload(id);

    private static long ReadBytes(RequestParameter header, HttpRequest request) =>
        long.TryParse(header.Read(request), NumberStyles.None, CultureInfo.InvariantCulture, out var bytes)
            ? bytes
            : throw new DeblurException(Problems.MalformedRequest, $"The header {header.Name} is needed, as a whole number of bytes.");

    private static void WriteProgress(Upload upload, HttpResponse response)
    {
        response.Headers[ResponseHeaders.UploadOffset] = $"{upload.Received}";
        response.Headers[ResponseHeaders.UploadExpires] = HeaderUtilities.FormatDate(upload.ExpiresAt);
    }
}
