using NetVips;

namespace Deblur.Imaging.Formats;

/// <summary>The words in which a file is refused.</summary>
internal static class Refusals
{
    public static DeblurException NotAPicture(string what) =>
        new(ErrorCodes.UnsupportedFormat, $"The file is {what}. Send a picture as {PictureFormats.Readable}.");

    public static DeblurException Variant(string what) =>
        new(ErrorCodes.UnsupportedFormat, $"The file is {what}, which cannot be read. Save it again as an ordinary JPEG, PNG or TIFF.");

    public static DeblurException Damaged(PictureFormat format) =>
        new(ErrorCodes.DamagedPicture, $"The {format.Title()} file is damaged: it is cut short or corrupt. Copy or export it again.");

    /// <summary>A decoder's failure, or a structure that reaches past the file's end, is damage.</summary>
    public static T AsDamage<T>(PictureFormat format, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault) when (fault is VipsException or EndOfStreamException)
        {
            throw Damaged(format);
        }
    }

    public static string StackTooLarge(int pages, double pixels, long maxPixels) =>
        $"The TIFF's {pages} pages have {Named(pixels, maxPixels)} in all, and the limit is {Named(maxPixels, pixels)}. "
        + "Split the stack, or ask for png to get its first page alone.";

    public static void CheckPixels(long width, long height, long maxPixels)
    {
        // The samples of a picture with alpha must also fit in one array.
        var limit = Math.Min(maxPixels, Array.MaxLength / 4);
        if ((double)width * height > limit)
        {
            var (size, most) = ($"{width} x {height}", Named(limit, (double)width * height));
            throw new DeblurException(ErrorCodes.TooManyPixels, $"The picture is {size}, and the limit is {most}. Crop or reduce it.");
        }
    }

    // In megapixels, unless that would make it look like the number that it is compared with.
    private static string Named(double pixels, double beside) => pixels >= 1e6 && Math.Abs(pixels - beside) >= 1e4
        ? FormattableString.Invariant($"{pixels / 1e6:0.##} megapixels")
        : FormattableString.Invariant($"{pixels:F0} pixels");
}
