namespace Deblur.Api.Downloads;

/// <summary>
/// Calls <paramref name="giveUp"/> when a client takes no bytes for <paramref name="idleTime"/>. Kestrel's own least rate is an average
/// over the answer, so a fast start would buy hours of silence.
/// </summary>
internal sealed class ImpatientStream(Stream body, TimeSpan idleTime, Action giveUp) : Stream
{
    // A longer write is cut up, so that the time limit is one on silence and not on speed.
    private const int LongestWrite = 16 << 10;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public override async ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        for (var start = 0; start < buffer.Length; start += LongestWrite)
        {
            var writing = body.WriteAsync(buffer[start..Math.Min(start + LongestWrite, buffer.Length)], cancellationToken);
            await using var timer = writing.IsCompleted ? null : new Timer(_ => giveUp(), null, idleTime, Timeout.InfiniteTimeSpan);
            await writing;
        }
    }

    public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        WriteAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    public override Task FlushAsync(CancellationToken cancellationToken) => body.FlushAsync(cancellationToken);

    public override void Flush() => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();
}
