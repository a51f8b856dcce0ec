using NetVips;

namespace Deblur.Imaging;

/// <summary>Steps that change how samples stand for colours. Each consumes its image.</summary>
internal static class Colours
{
    private const string ProfileField = "icc-profile-data";

    private static readonly Lazy<Image> Widening = new(() => Table(byte.MaxValue, value => (ushort)(value * 257), Enums.BandFormat.Ushort));
    private static readonly Lazy<Image> Narrowing = new(() => Table(ushort.MaxValue, value => (byte)((value + 128) / 257), Enums.BandFormat.Uchar));

    public static byte[]? Icc(this Image image) => image.Blob(ProfileField);

    public static Image WithIcc(this Image image, byte[]? profile) => image.Then(plain => plain.Mutate(tagged =>
    {
        tagged.Remove(ProfileField);
        if (profile is not null)
        {
            tagged.Set(GValue.BlobType, ProfileField, profile);
        }
    }));

    public static bool IsGrey(this Image image) => image.Bands <= 2;

    /// <summary>
    /// Grey or RGB of 8 or 16 bits, perhaps with alpha, and with the profile that the samples are in.
    /// Grey and RGB keep their values, so a wide gamut loses nothing.
    /// </summary>
    public static Image Normalise(this Image image, ColourSpace? described, ICollection<string> warnings)
    {
        image = image.Interpretation switch
        {
            Enums.Interpretation.Cmyk => FromInks(image),
            Enums.Interpretation.Lab or Enums.Interpretation.Labs or Enums.Interpretation.Labq or Enums.Interpretation.Xyz =>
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

    /// <summary>Tells libvips what the bands and their depth mean.</summary>
    public static Image Labelled(this Image image) => image.Then(raw => raw.Copy(interpretation: (raw.IsGrey(), raw.Format) switch
    {
        (true, Enums.BandFormat.Uchar) => Enums.Interpretation.Bw,
        (true, _) => Enums.Interpretation.Grey16,
        (false, Enums.BandFormat.Uchar) => Enums.Interpretation.Srgb,
        (false, _) => Enums.Interpretation.Rgb16,
    }));

    public static Image To16Bits(this Image image) =>
        image.Format == Enums.BandFormat.Ushort ? image : image.Then(narrow => narrow.Maplut(Widening.Value));

    public static Image To8Bits(this Image image) =>
        image.Format == Enums.BandFormat.Uchar ? image : image.Then(wide => wide.Maplut(Narrowing.Value)).Labelled();

    /// <summary>Applies the profile. One that cannot be applied is ignored, as a browser would.</summary>
    public static Image ToSrgb(this Image image) => image.Icc() is null ? image : (TryTransform(image) ?? image).WithIcc(null);

    public static Image OnWhite(this Image image) => image.HasAlpha() ? image.Then(clear => clear.Flatten([byte.MaxValue])) : image;

    private static Image? TryTransform(Image image)
    {
        try
        {
            var transformed = image.IccTransform("srgb", embedded: true, depth: image.Format == Enums.BandFormat.Uchar ? 8 : 16);
            image.Dispose();
            return transformed;
        }
        catch (VipsException)
        {
            return null;
        }
    }

    // With no profile to say what the inks are, each takes away its share of the light, as browsers show it.
    private static Image FromInks(Image image)
    {
        if (image.Icc() is { } profile && IccProfile.SpaceOf(profile) == "CMYK" && TryTransform(image) is { } managed)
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
        warnings.Add(FormattableString.Invariant($"The samples have more than 16 bits. Those from 0 to {white:G10} were scaled to 16 bits."));
        return samples.Linear([ushort.MaxValue / white], [0.5]).Then(scaled => scaled.Cast(Enums.BandFormat.Ushort));
    }

    private static Image Table<T>(int last, Func<int, T> map, Enums.BandFormat format)
        where T : unmanaged
    {
        var table = new T[last + 1];
        for (var value = 0; value <= last; value++)
        {
            table[value] = map(value);
        }

        return Image.NewFromMemoryCopy<T>(table, table.Length, 1, 1, format);
    }
}
