using Deblur.Imaging.Codecs;
using Deblur.Imaging.Formats;

namespace Deblur.Imaging.Results;

/// <summary>Says what a format cannot hold of a picture's samples.</summary>
internal static class Losses
{
    public static IEnumerable<Notice> Of(DecodedPicture input, PictureFormat format)
    {
        if (input.Picture.HasAlpha && format == PictureFormat.Jpeg)
        {
            yield return FileNotices.AlphaFlattened.With("JPEG has no alpha, so what was transparent was laid on white.");
        }

        if (input.Picture.HasAlpha && format == PictureFormat.Fits)
        {
            yield return FileNotices.ChannelsLeftOut.With("FITS has no alpha, so it was left out.") with { Try = ["format"] };
        }

        if (input.Metadata.Profile is not null && format == PictureFormat.Fits)
        {
            var message = "FITS has no colour profile, so it was left out. The samples keep their values, and may show in other colours.";
            yield return FileNotices.MetadataLeftOut.With(message) with { Try = ["format"] };
        }

        if (input.Extras is { Kinds.Length: var count } && format != PictureFormat.Tiff)
        {
            var channels = count == 1 ? "a channel that is" : $"{count} channels that are";
            var message = $"The picture has {channels} neither colour nor alpha, such as infrared. Only a TIFF result keeps that.";
            yield return FileNotices.ChannelsLeftOut.With(message) with { Try = ["format"] };
        }

        if (input.Wide is { } wide && format is not (PictureFormat.Tiff or PictureFormat.Fits))
        {
            var range = FormattableString.Invariant($"{wide.Shown.Black:G6} to {wide.Shown.White:G6}");
            yield return FileNotices.SamplesRescaled.With(
                $"The samples are {wide.Type}. Those from {range} became black to white. A TIFF or FITS result keeps their values.");
        }
    }
}
