using System.Buffers;
using Deblur.Api.Errors;

namespace Deblur.Api.Uploads;

/// <summary>Receives a request's body from a client that may stall or go away.</summary>
/// <param name="context">The request's.</param>
/// <param name="idleTime">How long the client may send nothing.</param>
/// <param name="malformed">Makes the refusal of a body that is cut short, from a sentence that says so.</param>
internal sealed class RequestBody(HttpContext context, TimeSpan idleTime, Func<string, DeblurException> malformed) : IDisposable
{
    public const int BufferBytes = 64 * 1024;

    private readonly CancellationTokenSource _gone = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted);

    public static DeblurException TooLarge(long limit) =>
        new(Problems.UploadTooLarge, $"The upload is larger than the limit of {limit} bytes. Send a smaller file.");

    /// <summary>Makes one read. Only what goes wrong in it is the client's fault: a full disk is ours.</summary>
    public async ValueTask<T> ReceiveAsync<T>(Func<CancellationToken, ValueTask<T>> read)
    {
        // Kestrel's least rate is an average over the body, so a fast start would buy hours of silence.
        _gone.CancelAfter(idleTime);
        try
        {
            return await read(_gone.Token);
        }
        catch (Exception fault) when (fault
            is OperationCanceledException or BadHttpRequestException { StatusCode: StatusCodes.Status408RequestTimeout })
        {
            // A client that is still there sees a broken connection, which it knows to try again.
            context.Abort();
            throw malformed("The body stopped arriving.");
        }
        catch (Exception fault) when (fault is IOException or InvalidDataException)
        {
            throw malformed("The body is cut short or malformed.");
        }
        finally
        {
            _gone.CancelAfter(Timeout.InfiniteTimeSpan);
        }
    }

    /// <summary>Gives each block of <paramref name="source"/>, which is the body or a part of it, to <paramref name="take"/>.</summary>
    public async Task ForEachBlockAsync(Stream source, Func<ReadOnlyMemory<byte>, ValueTask> take)
    {
        using var buffer = MemoryPool<byte>.Shared.Rent(BufferBytes);
        while (await ReceiveAsync(gone => source.ReadAsync(buffer.Memory, gone)) is > 0 and var count)
        {
            await take(buffer.Memory[..count]);
        }
    }

    public void Dispose() => _gone.Dispose();
}
