using Deblur.Imaging.Formats;
using Deblur.Imaging.Libvips;
using Deblur.Imaging.Samples;
using NetVips;

namespace Deblur.Imaging.Codecs;

/// <summary>Takes a TIFF's <see cref="ExtraChannels"/> from its colours and alpha.</summary>
internal static class ChannelSplitting
{
    // The pixel limit does not count channels, and a file can declare thousands. More than the usual few are carried only if small.
    private const int UsualExtras = 4, MostExtraBytes = 64 << 20;

    /// <summary>Consumes the image. Extra channels are carried only beside grey and RGB, since other colours are converted.</summary>
    public static (Image Colours, ExtraChannels? Extras) Split(
        PictureFile file, Image stored, List<Notice> notices, CancellationToken cancellation)
    {
        var kinds = file.Container.ExtraChannels;
        var kept = stored.Bands - kinds.Length;
        if (kinds.Length == 0 || kept < 1)
        {
            return (stored, null);
        }

        var type = file.Container.Samples ?? default;
        var isTooMuch = kinds.Length > UsualExtras && (double)stored.Width * stored.Height * kinds.Length * type.Bits / 8 > MostExtraBytes;
        if (isTooMuch || !stored.IsNormal(kept))
        {
            notices.Add(FileNotices.ChannelsLeftOut.With($"The picture has {stored.Bands} channels. Only {kept} of them could be kept."));
            return (stored.Then(all => all.ExtractBand(0, kept)), null);
        }

        using var whole = stored.Compute(all => all.CopyMemory(), cancellation);
        var samples = whole.ExtractBand(kept, kinds.Length).Upright(file.Orientation, cancellation).Compute(
            extra => extra.Format switch
            {
                Enums.BandFormat.Uchar => RowsOf<byte>(extra, 8),
                Enums.BandFormat.Ushort => RowsOf<ushort>(extra, 16),
                _ => WideSamples.From(extra, type).Rows,
            },
            cancellation);
        return (whole.ExtractBand(0, kept).Labelled(), new ExtraChannels(samples, kinds));

        static SampleRows RowsOf<T>(Image image, int bits)
            where T : unmanaged =>
            SampleRows.Of<T>(image.WriteToMemory<T>(), image.Width, image.Bands, new SampleType(SampleKind.Unsigned, bits));
    }
}
