using Deblur.Imaging.Formats;
using Deblur.Imaging.Metadata;
using Deblur.Imaging.Samples;

namespace Deblur.Imaging.Codecs;

/// <summary>An upright picture, with all that its result needs from its file.</summary>
internal sealed record DecodedPicture(Picture Picture, PictureMetadata Metadata, IReadOnlyList<Notice> Notices)
{
    /// <summary>The file's own samples, where <see cref="Picture"/> only stands for them.</summary>
    public WideSamples? Wide { get; init; }

    public ExtraChannels? Extras { get; init; }

    /// <summary>Where the file holds a mosaic, from which the picture's colours were interpolated.</summary>
    public BayerMosaic? Mosaic { get; init; }

    /// <summary>Whether nothing was converted or left out, so that the file's coded pixels are this very picture, once upright.</summary>
    public bool IsAsStored { get; init; }

    /// <summary>What is to be written: the restored picture in place of this one, and as a mosaic again if it was one.</summary>
    public DecodedPicture Restored(Picture result) => Mosaic is null ? this with { Picture = result } : this with
    {
        Picture = new Picture(Mosaic.FromRgb(result.Samples.Span, result.Width), result.Width, result.Height, channels: 1),
        Wide = Wide?.ToMosaic(Mosaic),
    };

    /// <summary>The colours and alpha, in the file's own type if they are wide, and otherwise in 16 or 8 bits.</summary>
    public SampleRows Rows(bool deep) => Wide?.Rows ?? SampleRows.Of(Picture, deep);
}
