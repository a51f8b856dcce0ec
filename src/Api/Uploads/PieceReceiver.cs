using Deblur.Api.Errors;
using Deblur.Infrastructure.Pictures;
using Deblur.Infrastructure.Storage;

namespace Deblur.Api.Uploads;

/// <summary>Adds one request's body to an upload as it arrives, so that a broken connection or a killed API loses little.</summary>
internal sealed class PieceReceiver(UploadStore uploads, Upload upload) : IDisposable
{
    private const int StoreEveryBytes = 1 << 20;

    private readonly FileStream _unstored = TemporaryFile.Open();
    private Upload _upload = upload;

    private long Lacking => _upload.Length - _upload.Received - _unstored.Position;

    public static DeblurException WrongOffset(Upload upload) => new(
        Problems.OffsetMismatch, $"The upload has {upload.Received} bytes. Ask for its offset with HEAD, and go on from there.");

    /// <returns>The upload with all of the body.</returns>
    public async Task<Upload> ReceiveAsync(HttpContext context, TimeSpan idleTime)
    {
        CheckRoomFor(context.Request.ContentLength ?? 0);
        using var body = new RequestBody(
            context, idleTime, cause => new(Problems.MalformedRequest, $"{cause} Ask for the offset with HEAD, and go on from there."));
        try
        {
            await body.ForEachBlockAsync(context.Request.Body, TakeAsync);
        }
        catch (DeblurException cut) when (cut.Code == Problems.MalformedRequest)
        {
            await StoreAsync();
            throw;
        }

        await StoreAsync();
        return _upload;
    }

    public void Dispose() => _unstored.Dispose();

    private void CheckRoomFor(long bytes)
    {
        if (bytes > Lacking)
        {
            throw new DeblurException(Problems.UploadTooLarge, $"The piece reaches past the upload's length of {_upload.Length} bytes.");
        }
    }

    private async ValueTask TakeAsync(ReadOnlyMemory<byte> block)
    {
        CheckRoomFor(block.Length);
        await _unstored.WriteAsync(block);

        // The last bytes wait for the end of the body, so that one which is too long does not finish the upload.
        if (_unstored.Position >= StoreEveryBytes && Lacking > 0)
        {
            await StoreAsync();
        }
    }

    private async Task StoreAsync()
    {
        if (_unstored.Length > 0)
        {
            _upload = await uploads.AppendAsync(_upload, _unstored)
                ?? throw WrongOffset(await uploads.FindAsync(_upload.Owner, _upload.Id) ?? throw Problems.NoSuchUpload(_upload.Id));
            _unstored.SetLength(0);
        }
    }
}
