using System.Net.Mime;
using System.Text;
using Deblur.Api.Errors;
using Deblur.Api.Jobs;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Options;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace Deblur.Api.Uploads;

/// <summary>Reads a new job as it arrives, files onto disk and text into memory: a multipart form, or a picture with a query.</summary>
internal sealed class FormReader(HttpRequest request, int maxUploadBytes, TimeSpan idleTime) : IDisposable
{
    private const int LongestText = 8 * 1024;
    private const int LongestBoundary = 256;
    private const int MostParts = 64;
    private const string NameParameter = "name";

    // Room for boundaries, headers and text, which do not count against the limit.
    private const int EnvelopeBytes = MostParts * LongestText;

    private readonly RequestBody _body = new(request.HttpContext, idleTime, Malformed);
    private long _fileBytes;

    public Task ReadIntoAsync(JobForm form)
    {
        var type = MediaTypeHeaderValue.TryParse(request.ContentType, out var parsed) ? parsed : null;
        var isPicture = type?.Type.Equals("image", StringComparison.OrdinalIgnoreCase) == true || Is(MediaTypeNames.Application.Octet);
        return request.ContentLength > (long)maxUploadBytes + (isPicture ? 0 : EnvelopeBytes) ? throw RequestBody.TooLarge(maxUploadBytes)
            : isPicture ? ReadPictureAsync(form)
            : Is(MediaTypeNames.Multipart.FormData) ? ReadMultipartAsync(form, BoundaryOf(type!))
            : throw Malformed("The body is neither a multipart form nor a picture.");

        bool Is(string mediaType) => type?.MediaType.Equals(mediaType, StringComparison.OrdinalIgnoreCase) == true;
    }

    public void Dispose() => _body.Dispose();

    private static DeblurException Malformed(string cause) => new(
        Problems.MalformedRequest,
        $"{cause} Send multipart/form-data, as curl does with -F image=@photo.jpg, or the picture itself as image/jpeg or the like.");

    private static string BoundaryOf(MediaTypeHeaderValue type) =>
        HeaderUtilities.RemoveQuotes(type.Boundary).Value is { Length: > 0 and <= LongestBoundary } boundary
            ? boundary
            : throw Malformed("Content-Type has no usable boundary: leave that header to the HTTP library.");

    private async Task ReadPictureAsync(JobForm form)
    {
        foreach (var (name, values) in request.Query.Where(field => !field.Key.Equals(NameParameter, StringComparison.OrdinalIgnoreCase)))
        {
            var option = JobOptions.Find(name);
            form.Fields.AddRange(values.Select(value => KeyValuePair.Create(option.Name, value)));
        }

        // A wrong option is refused before the picture is sent.
        JobOptions.Parse(form.Fields);
        var file = new UploadedFile(JobOptions.Image, PartName.Storable(request.Query[NameParameter].ToString()));
        form.Files.Add(file);
        await CopyAsync(request.Body, file.Content);

        // With no body, the query may name an upload or another job's picture.
        if (file.Content.Length == 0)
        {
            form.Files.Remove(file);
            file.Dispose();
        }
    }

    private async Task ReadMultipartAsync(JobForm form, string boundary)
    {
        IgnoredParameters.Report(request.HttpContext);
        var reader = new MultipartReader(boundary, request.Body, RequestBody.BufferBytes);
        ValueTask<MultipartSection?> NextAsync(CancellationToken gone) => new(reader.ReadNextSectionAsync(gone));
        for (var parts = 1; await _body.ReceiveAsync(NextAsync) is { } part; parts++)
        {
            var name = PartName.Parse(part.ContentDisposition) ?? throw Malformed("A part of the form has no field name.");
            await (parts <= MostParts ? ReadPartAsync(form, name, part) : throw Malformed($"The form has more than {MostParts} parts."));
        }
    }

    private async Task ReadPartAsync(JobForm form, PartName name, MultipartSection part)
    {
        var option = JobOptions.Find(name.Field);
        var looksLikeText = name.File is null && part.ContentType?.StartsWith("text/plain", StringComparison.OrdinalIgnoreCase) != false;
        if (option.Type != OptionType.File || looksLikeText)
        {
            form.Fields.Add(new(option.Name, await ReadTextAsync(option, part.Body)));
            return;
        }

        var file = new UploadedFile(option, name.File ?? "");
        form.Files.Add(file);
        await CopyAsync(part.Body, file.Content);

        // This is how a browser sends a file input that was left empty.
        if (file is { Name: "", Content.Length: 0 })
        {
            form.Files.Remove(file);
            file.Dispose();
        }
    }

    private async Task<string> ReadTextAsync(JobOption option, Stream body)
    {
        var bytes = new byte[LongestText + 1];
        var length = await _body.ReceiveAsync(gone => body.ReadAtLeastAsync(bytes, bytes.Length, throwOnEndOfStream: false, gone));
        var advice = option.Type == OptionType.File ? "Send it as a file, with a file name." : $"The limit is {LongestText} bytes.";
        return length <= LongestText
            ? Encoding.UTF8.GetString(bytes, 0, length)
            : throw new DeblurException(ErrorCodes.InvalidValue, $"{option.Name} is too long for a text field. {advice}");
    }

    private Task CopyAsync(Stream source, Stream file) => _body.ForEachBlockAsync(source, block =>
    {
        _fileBytes += block.Length;
        return _fileBytes <= maxUploadBytes ? file.WriteAsync(block) : throw RequestBody.TooLarge(maxUploadBytes);
    });
}
