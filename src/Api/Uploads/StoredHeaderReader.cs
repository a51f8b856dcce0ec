using System.Runtime.ExceptionServices;
using Deblur.Imaging.Codecs;
using Deblur.Imaging.Formats;

namespace Deblur.Api.Uploads;

/// <summary>
/// Reads the header of a stored picture. Codecs read synchronously and from all over a file, which storage does not allow. So this
/// fetches each block that they touch into a temporary file, once, and leaves the rest of the picture where it is.
/// </summary>
internal sealed class StoredHeaderReader : Stream
{
    private const int BlockBytes = 256 << 10;

    private readonly Stream _stored;
    private readonly FileStream _copy;
    private readonly HashSet<long> _fetchedBlocks = [];
    private ExceptionDispatchInfo? _storageFault;

    private StoredHeaderReader(Stream stored, FileStream copy) => (_stored, _copy) = (stored, copy);

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => _stored.Length;

    public override long Position { get; set; }

    /// <summary>On a thread of its own, since it blocks while it fetches.</summary>
    public static Task<PictureHeader> ReadHeaderAsync(Stream stored, long maxPixels) => Task.Factory.StartNew(
        () => ReadHeader(stored, maxPixels), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public override int Read(byte[] buffer, int offset, int count)
    {
        var wanted = (int)Math.Clamp(Length - Position, 0, count);
        for (var block = Position - Position % BlockBytes; wanted > 0 && block < Position + wanted; block += BlockBytes)
        {
            Fetch(block, (int)Math.Min(BlockBytes, Length - block));
        }

        _copy.Position = Position;
        _copy.ReadExactly(buffer, offset, wanted);
        Position += wanted;
        return wanted;
    }

    public override long Seek(long offset, SeekOrigin origin) =>
        Position = offset + origin switch { SeekOrigin.Current => Position, SeekOrigin.End => Length, _ => 0 };

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Flush()
    {
    }

    private static PictureHeader ReadHeader(Stream stored, long maxPixels)
    {
        using var copy = TemporaryFile.Open();
        using var reader = new StoredHeaderReader(stored, copy);
        try
        {
            return PictureHeader.Read(reader, maxPixels);
        }
        finally
        {
            // A codec takes a failed read for a damaged picture, and an outage must not be reported as that.
            reader._storageFault?.Throw();
        }
    }

    private void Fetch(long start, int length)
    {
        _storageFault?.Throw();
        if (!_fetchedBlocks.Add(start))
        {
            return;
        }

        try
        {
            var block = new byte[length];
            _stored.Position = _copy.Position = start;
            _stored.ReadExactlyAsync(block).AsTask().GetAwaiter().GetResult();
            _copy.Write(block);
        }
        catch (Exception fault)
        {
            _storageFault = ExceptionDispatchInfo.Capture(fault);
            throw;
        }
    }
}
