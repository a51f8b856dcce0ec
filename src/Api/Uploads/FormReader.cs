using System.Buffers;
using System.Net.Mime;
using System.Text;
using Deblur.Api.Errors;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Options;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace Deblur.Api.Uploads;

/// <summary>Reads a multipart form as it arrives: files onto disk, and text into memory.</summary>
internal sealed class FormReader(HttpRequest request, int maxUploadBytes, TimeSpan idleTime) : IDisposable
{
    private const int LongestText = 8 * 1024;
    private const int LongestBoundary = 256;
    private const int MostParts = 64;
    private const int BufferBytes = 64 * 1024;

    // Room for boundaries, headers and text, which do not count against the limit.
    private const int EnvelopeBytes = MostParts * LongestText;

    private readonly CancellationTokenSource _gone = CancellationTokenSource.CreateLinkedTokenSource(request.HttpContext.RequestAborted);
    private long _fileBytes;

    public async Task ReadIntoAsync(JobForm form)
    {
        if (request.ContentLength > (long)maxUploadBytes + EnvelopeBytes)
        {
            throw TooLarge();
        }

        var reader = new MultipartReader(Boundary(), request.Body, BufferBytes);
        ValueTask<MultipartSection?> NextAsync() => new(reader.ReadNextSectionAsync(_gone.Token));
        for (var parts = 1; await ReceiveAsync(NextAsync()) is { } part; parts++)
        {
            var name = PartName.Parse(part.ContentDisposition) ?? throw Malformed("A part of the form has no field name.");
            await (parts <= MostParts ? ReadPartAsync(form, name, part) : throw Malformed($"The form has more than {MostParts} parts."));
        }
    }

    public void Dispose() => _gone.Dispose();

    private static DeblurException Malformed(string cause) =>
        new(Problems.MalformedRequest, $"{cause} Send multipart/form-data, as curl does with -F image=@photo.jpg.");

    // Only what goes wrong in receiving is the client's fault. A full disk is ours.
    private async ValueTask<T> ReceiveAsync<T>(ValueTask<T> receiving)
    {
        // Kestrel's least rate is an average over the body, so a fast start would buy hours of silence.
        _gone.CancelAfter(idleTime);
        try
        {
            return await receiving;
        }
        catch (Exception fault) when (fault
            is OperationCanceledException or BadHttpRequestException { StatusCode: StatusCodes.Status408RequestTimeout })
        {
            // A client that is still there sees a broken connection, which it knows to try again.
            request.HttpContext.Abort();
            throw Malformed("The form stopped arriving.");
        }
        catch (Exception fault) when (fault is IOException or InvalidDataException)
        {
            throw Malformed("The form is cut short or malformed.");
        }
        finally
        {
            _gone.CancelAfter(Timeout.InfiniteTimeSpan);
        }
    }

    private string Boundary()
    {
        if (!MediaTypeHeaderValue.TryParse(request.ContentType, out var type)
            || !type.MediaType.Equals(MediaTypeNames.Multipart.FormData, StringComparison.OrdinalIgnoreCase))
        {
            throw Malformed("The body is not a multipart form.");
        }

        return HeaderUtilities.RemoveQuotes(type.Boundary).Value is { Length: > 0 and <= LongestBoundary } boundary
            ? boundary
            : throw Malformed("Content-Type has no usable boundary: leave that header to the HTTP library.");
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
        var length = await ReceiveAsync(body.ReadAtLeastAsync(bytes, bytes.Length, throwOnEndOfStream: false, _gone.Token));
        var advice = option.Type == OptionType.File ? "Send it as a file, with a file name." : $"The limit is {LongestText} bytes.";
        return length <= LongestText
            ? Encoding.UTF8.GetString(bytes, 0, length)
            : throw new DeblurException(ErrorCodes.InvalidValue, $"{option.Name} is too long for a text field. {advice}");
    }

    private async Task CopyAsync(Stream body, Stream file)
    {
        using var buffer = MemoryPool<byte>.Shared.Rent(BufferBytes);
        while (await ReceiveAsync(body.ReadAsync(buffer.Memory, _gone.Token)) is > 0 and var count)
        {
            _fileBytes += count;
            await (_fileBytes <= maxUploadBytes ? file.WriteAsync(buffer.Memory[..count]) : throw TooLarge());
        }
    }

    private DeblurException TooLarge() =>
        new(Problems.UploadTooLarge, $"The upload is larger than the limit of {maxUploadBytes} bytes. Send a smaller file.");
}
