namespace Deblur.Imaging;

/// <summary>Reads a kernel drawn light on black, with one pixel for each weight.</summary>
internal static class KernelPicture
{
    public static double[][] Read(byte[] bytes)
    {
        var picture = Decode(bytes);
        var rows = Enumerable.Range(0, picture.Width * picture.Height).Select(i => Weight(picture, i)).Chunk(picture.Width).ToArray();
        var (darkest, lightest) = (rows.Min(row => row.Min()), rows.Max(row => row.Max()));
        var border = rows[0].Concat(rows[^1]).Concat(rows.Select(row => row[0])).Concat(rows.Select(row => row[^1]));
        return darkest < lightest / 2 && border.Min() > lightest / 2
            ? throw KernelFile.Invalid("The kernel's picture is dark on a light ground. Invert it, so that black is a weight of 0.")
            : rows;
    }

    private static Picture Decode(byte[] bytes)
    {
        try
        {
            var file = PictureFile.Open(bytes, PictureHeader.DefaultMaxPixels);
            KernelFile.CheckSize(file.Header.Width, file.Header.Height);
            return PictureDecoder.Decode(file, RunContext.Alone, CancellationToken.None).Picture;
        }
        catch (DeblurException fault) when (fault.Code == ErrorCodes.TooManyPixels)
        {
            throw new DeblurException(
                ErrorCodes.KernelTooLarge, $"The kernel's picture is far larger than the limit, {Kernel.MaxSize} x {Kernel.MaxSize}.");
        }
        catch (DeblurException fault) when (fault.Code != ErrorCodes.KernelTooLarge)
        {
            throw KernelFile.Invalid($"The kernel's picture cannot be used. {fault.Message}");
        }
    }

    private static double Weight(Picture picture, int index)
    {
        var pixel = picture.Samples.Span.Slice(index * picture.Channels, picture.Channels);
        double brightness = picture.Colours == 1 ? pixel[0] : pixel[0] + pixel[1] + pixel[2];
        return picture.HasAlpha ? brightness * pixel[^1] : brightness;
    }
}
