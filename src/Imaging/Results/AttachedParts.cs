using Deblur.Imaging.Codecs;
using Deblur.Imaging.Containers;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Libvips;
using Deblur.Imaging.Metadata;

namespace Deblur.Imaging.Results;

/// <summary>Decides which of an input's attachments its result keeps, and has a notice for each of the rest.</summary>
internal sealed class AttachedParts(PictureFile file, byte[]? xmp)
{
    private const int GainMapQuality = 95;

    private readonly JpegAttachments _found =
        file.Header.Format == PictureFormat.Jpeg ? JpegAttachments.Read(file.Whole, xmp) : JpegAttachments.None;

    private Attachments _kept;

    /// <summary>The gain map stays under every rule, as a colour profile does. A clip can hold a location, which would stay.</summary>
    /// <param name="rule">The job's rule for metadata.</param>
    /// <param name="orientation">How the result's pixels were turned, which the gain map must follow.</param>
    /// <param name="cancellation">Stops the turning.</param>
    public JpegAttachments KeepInJpeg(MetadataRule rule, int orientation, CancellationToken cancellation)
    {
        var gainMap = _found.GainMap is { } stored && orientation != 1 ? Turned(stored, orientation, cancellation) : _found.GainMap;
        var kept = new JpegAttachments(gainMap, rule == MetadataRule.All ? _found.Clip : null);
        _kept = kept.Kinds;
        return kept;
    }

    public IEnumerable<Notice> LeftOut(PictureFormat format)
    {
        var lost = (file.Container.Attachments | _found.Kinds | (_found.HasOthers ? Attachments.Other : 0)) & ~_kept;
        var isJpeg = file.Header.Format == PictureFormat.Jpeg;
        string[] asJpeg = isJpeg && format != PictureFormat.Jpeg ? ["format"] : [];
        if (lost.HasFlag(Attachments.GainMap))
        {
            var advice = asJpeg.Length > 0 ? " A JPEG result keeps it." : "";
            var message = $"The picture's HDR gain map was left out, so the result is less bright on an HDR display.{advice}";
            yield return FileNotices.GainMapLeftOut.With(message) with { Try = asJpeg };
        }

        if (lost.HasFlag(Attachments.Clip))
        {
            var advice = isJpeg ? " It can hold a location, so only a JPEG result with metadata 'all' keeps it." : "";
            var message = $"The motion photo's video clip was left out.{advice}";
            yield return FileNotices.ClipLeftOut.With(message) with { Try = isJpeg ? ["metadata", .. asJpeg] : [] };
        }

        if (lost.HasFlag(Attachments.Other))
        {
            yield return FileNotices.AttachmentLeftOut.With(file.Header.Format == PictureFormat.Fits
                ? "The FITS file has further units after its picture, which were left out."
                : "The file holds something else besides its picture, such as a depth map, which was left out.");
        }
    }

    /// <returns>Null for one that is damaged, or has more pixels than its picture.</returns>
    private GainMap? Turned(GainMap stored, int orientation, CancellationToken cancellation)
    {
        try
        {
            var output = new OutputFormat(PictureFormat.Jpeg, GainMapQuality);
            return stored.WithPixels(PictureFile.Open(stored.Jpeg, (long)file.Header.Width * file.Header.Height).Read(
                gains => PictureEncoder.Save(gains.Upright(orientation, cancellation).WithIcc(null), output, cancellation), cancellation));
        }
        catch (DeblurException)
        {
            return null;
        }
    }
}
