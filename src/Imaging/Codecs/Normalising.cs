using Deblur.Imaging.Formats;
using Deblur.Imaging.Libvips;
using Deblur.Imaging.Metadata;
using NetVips;

namespace Deblur.Imaging.Codecs;

/// <summary>Brings whatever a file stores to the channels that a <see cref="Picture"/> can hold.</summary>
internal static class Normalising
{
    /// <summary>
    /// Grey or RGB, perhaps with alpha, and with the profile that the samples are in.
    /// Grey and RGB keep their values, so a wide gamut loses nothing.
    /// </summary>
    public static Image Normalise(this Image image, ColourSpace? described, ICollection<Notice> notices)
    {
        image = image.Interpretation switch
        {
            Enums.Interpretation.Cmyk => FromInks(image),
            Enums.Interpretation.Lab or Enums.Interpretation.Labs =>
                image.Then(lab => lab.Colourspace(Enums.Interpretation.Rgb16)).WithIcc(null),
            _ => image,
        };

        var bands = MostBands(image);
        if (image.Bands > bands)
        {
            notices.Add(FileNotices.ChannelsLeftOut.With($"The picture has {image.Bands} channels. Only the first {bands} were kept."));
            image = image.Then(all => all.ExtractBand(0, bands));
        }

        image = image.Labelled();
        var profile = image.Icc() is { } own && IccProfile.SpaceOf(own) == (image.IsGrey() ? "GRAY" : "RGB") ? own : null;
        if (profile is null && described is not null)
        {
            profile = IccProfile.Write(described, image.IsGrey());
        }

        return image.WithIcc(profile);
    }

    /// <summary>Whether <see cref="Normalise"/> leaves the samples of so many of its bands as they are.</summary>
    public static bool IsNormal(this Image image, int bands) =>
        image.Interpretation is not (Enums.Interpretation.Cmyk or Enums.Interpretation.Lab or Enums.Interpretation.Labs)
        && bands <= MostBands(image);

    private static int MostBands(Image image) => image.Interpretation is Enums.Interpretation.Bw or Enums.Interpretation.Grey16 ? 2 : 4;

    // With no profile to say what the inks are, each takes away its share of the light, as browsers show it.
    private static Image FromInks(Image image)
    {
        if (image.Icc() is { } profile && IccProfile.SpaceOf(profile) == "CMYK" && image.TryToSrgb() is { } managed)
        {
            return managed.WithIcc(null);
        }

        using (image)
        {
            double full = image.Format == Enums.BandFormat.Uchar ? byte.MaxValue : ushort.MaxValue;
            using var light = image.Linear([-1], [full]);
            using var black = light.ExtractBand(3);
            using var alpha = image.Bands > 4 ? image.ExtractBand(4) : null;
            var rgb = light.ExtractBand(0, 3).Then(inks => inks.Multiply(black)).Then(product => product.Linear([1 / full], [0.5]));
            rgb = rgb.Then(exact => exact.Cast(image.Format));
            return (alpha is null ? rgb : rgb.Then(opaque => opaque.Bandjoin(alpha))).Labelled().WithIcc(null);
        }
    }
}
