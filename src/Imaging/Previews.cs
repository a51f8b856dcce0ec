using Deblur.Imaging.Formats;

namespace Deblur.Imaging;

/// <summary>A picture's versions for browsers.</summary>
/// <param name="Preview">Null where the file itself will do.</param>
/// <param name="Thumbnail">Null where the preview, or the file that stands for it, is small enough.</param>
internal sealed record Previews(EncodedPicture? Preview, EncodedPicture? Thumbnail);

/// <summary>A preview that was made before its file's length was known.</summary>
/// <param name="Lossy">Null where the file is lossy itself, and browsers show it.</param>
/// <param name="FileIsShown">Whether browsers show the file as it is.</param>
internal sealed record PreviewDraft(EncodedPicture? Lossy, bool FileIsShown)
{
    // A lossless file is its own preview unless that would cost more than this many bytes. Drawings and screenshots pack that well.
    private const int NegligibleBytes = 64 << 10;

    public Previews For(byte[] file, CancellationToken cancellation)
    {
        var preview = FileIsShown && file.Length <= Lossy?.Bytes.Length + NegligibleBytes ? null : Lossy;
        return new Previews(preview, Preview.Thumbnail(preview?.Bytes ?? file, cancellation));
    }
}
