using Deblur.Imaging.Codecs;
using Deblur.Imaging.Formats;

namespace Deblur.Imaging.Kernels;

/// <summary>Reads a kernel drawn light on black, with one pixel for each weight.</summary>
internal static class KernelPicture
{
    public static double[][] Read(byte[] bytes)
    {
        var decoded = Decode(bytes, out var isDeep);
        var picture = decoded.Picture;
        var rows = Enumerable.Range(0, picture.Width * picture.Height)
            .Select(index => Weight(decoded, index, isDeep))
            .Chunk(picture.Width)
            .ToArray();
        var (darkest, lightest) = (rows.Min(row => row.Min()), rows.Max(row => row.Max()));
        var border = rows[0].Concat(rows[^1]).Concat(rows.Select(row => row[0])).Concat(rows.Select(row => row[^1]));
        return darkest < lightest / 2 && border.Min() > (darkest + lightest) / 2
            ? throw KernelRefusals.Invalid("The kernel's picture is dark on a light ground. Invert it, so that black is a weight of 0.")
            : rows;
    }

    private static DecodedPicture Decode(byte[] bytes, out bool isDeep)
    {
        try
        {
            var file = PictureFile.Open(bytes, PictureHeader.DefaultMaxPixels);
            KernelRefusals.CheckSize(file.Header.Width, file.Header.Height);
            isDeep = file.Header.IsDeep;

            // The first plane of a point's stack through focus is its worst, so taking it would be a wrong result and no mere loss.
            return file.Header.Pages == 1
                ? PictureDecoder.Decode(file, RunContext.Alone, CancellationToken.None)
                : throw KernelRefusals.Invalid(
                    $"It has {file.Header.Pages} pages or frames, and a kernel has one. Save the right one alone.");
        }
        catch (DeblurException fault) when (fault.Code == ErrorCodes.TooManyPixels)
        {
            throw new DeblurException(
                ErrorCodes.KernelTooLarge, $"The kernel's picture is far larger than the limit, {Kernel.MaxSize} x {Kernel.MaxSize}.");
        }
        catch (DeblurException fault) when (fault.Code != ErrorCodes.KernelTooLarge)
        {
            throw KernelRefusals.Invalid($"The kernel's picture cannot be used. {fault.Message}");
        }
    }

    // In the file's own values, so that a warning can name them.
    private static double Weight(DecodedPicture decoded, int index, bool isDeep)
    {
        const double ByteStep = ushort.MaxValue / byte.MaxValue;
        var (picture, at) = (decoded.Picture, index * decoded.Picture.Channels);
        var brightness = Enumerable.Range(at, picture.Colours)
            .Average(i => decoded.Wide?[i] ?? picture.Samples.Span[i] / (isDeep ? 1 : ByteStep));
        return picture.HasAlpha ? brightness * picture.Samples.Span[at + picture.Colours] / ushort.MaxValue : brightness;
    }
}
