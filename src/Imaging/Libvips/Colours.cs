using NetVips;

namespace Deblur.Imaging.Libvips;

/// <summary>Steps that change how samples stand for colours. Each consumes its image.</summary>
internal static class Colours
{
    private const string ProfileField = "icc-profile-data";

    private static readonly Lazy<Image> Narrowing = new(NarrowingTable);

    public static byte[]? Icc(this Image image) => image.Blob(ProfileField);

    public static Image WithIcc(this Image image, byte[]? profile) => image.WithBlob(ProfileField, profile);

    public static bool IsGrey(this Image image) => image.Bands <= 2;

    /// <summary>Tells libvips what the bands and their depth mean.</summary>
    public static Image Labelled(this Image image) => image.Then(raw => raw.Copy(interpretation: (raw.IsGrey(), raw.Format) switch
    {
        (true, Enums.BandFormat.Uchar) => Enums.Interpretation.Bw,
        (true, _) => Enums.Interpretation.Grey16,
        (false, Enums.BandFormat.Uchar) => Enums.Interpretation.Srgb,
        (false, _) => Enums.Interpretation.Rgb16,
    }));

    public static Image To8Bits(this Image image) =>
        image.Format == Enums.BandFormat.Uchar ? image : image.Then(wide => wide.Maplut(Narrowing.Value)).Labelled();

    /// <summary>Applies the profile. One that cannot be applied is ignored, as a browser would.</summary>
    public static Image ToSrgb(this Image image) => image.Icc() is null ? image : (image.TryToSrgb() ?? image).WithIcc(null);

    public static Image OnWhite(this Image image) => image.HasAlpha() ? image.Then(clear => clear.Flatten([byte.MaxValue])) : image;

    /// <summary>Null, with the image not consumed, where its profile cannot be applied.</summary>
    public static Image? TryToSrgb(this Image image)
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

    // libvips's own cast cuts the low bits off, which darkens. This rounds.
    private static Image NarrowingTable()
    {
        var table = new byte[ushort.MaxValue + 1];
        for (var value = 0; value < table.Length; value++)
        {
            table[value] = (byte)((value + 128) / 257);
        }

        return Image.NewFromMemoryCopy<byte>(table, table.Length, 1, 1, Enums.BandFormat.Uchar);
    }
}
