using NetVips;

namespace Deblur.Imaging;

/// <summary>Brings whatever a file stores to the samples that a <see cref="Picture"/> can hold.</summary>
internal static class Normalising
{
    /// <summary>
    /// Grey or RGB of 8 or 16 bits, perhaps with alpha, and with the profile that the samples are in.
    /// Grey and RGB keep their values, so a wide gamut loses nothing.
    /// </summary>
    public static Image Normalise(this Image image, ColourSpace? described, ICollection<string> warnings)
    {
        image = image.Interpretation switch
        {
            Enums.Interpretation.Cmyk => FromInks(image),
            Enums.Interpretation.Lab or Enums.Interpretation.Labs =>
                image.Then(lab => lab.Colourspace(Enums.Interpretation.Rgb16)).WithIcc(null),
            _ => image,
        };

        var bands = image.Interpretation is Enums.Interpretation.Bw or Enums.Interpretation.Grey16 ? 2 : 4;
        if (image.Bands > bands)
        {
            warnings.Add($"The picture has {image.Bands} channels. Only the first {bands} were kept.");
            image = image.Then(all => all.ExtractBand(0, bands));
        }

        image = ToIntegers(image, warnings).Labelled();
        var profile = image.Icc() is { } own && IccProfile.SpaceOf(own) == (image.IsGrey() ? "GRAY" : "RGB") ? own : null;
        if (profile is null && described is not null)
        {
            profile = IccProfile.Write(described, image.IsGrey());
        }

        return image.WithIcc(profile);
    }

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

    private static Image ToIntegers(Image image, ICollection<string> warnings)
    {
        if (image.Format is Enums.BandFormat.Uchar or Enums.BandFormat.Ushort)
        {
            return image;
        }

        // Neither 32-bit integers nor floats have an agreed white, and clipping at the wrong one would lose the picture.
        using var samples = image.Then(stored => stored.CopyMemory());
        var white = samples.Format == Enums.BandFormat.Uint ? uint.MaxValue : Math.Max(1, samples.Max());
        warnings.Add(
            FormattableString.Invariant($"The samples have more than 16 bits. Those from 0 to {white:G10} were scaled to 16 bits."));
        return samples.Linear([ushort.MaxValue / white], [0.5]).Then(scaled => scaled.Cast(Enums.BandFormat.Ushort));
    }
}
