using Deblur.Imaging.Containers;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Jpeg;
using Deblur.Imaging.Libvips;
using Deblur.Imaging.Raw;
using Deblur.Imaging.Tiff;
using NetVips;

namespace Deblur.Imaging.Codecs;

/// <summary>
/// Sends a file to its decoder. libjpeg and libtiff only warn of much damage, and fill the gap with grey, so their warnings must be
/// errors. But they also warn of harmless things that cameras and scanners write. The file itself then has to say which it was.
/// </summary>
internal static class StoredPixels
{
    /// <summary>Gives the stored pixels to <paramref name="use"/>, which must compute all that it needs and dispose of them.</summary>
    /// <param name="file">Of a stack, one page.</param>
    /// <param name="use">May be called a second time, for a file with a harmless quirk.</param>
    /// <param name="cancellation">Stops the development of a RAW file.</param>
    /// <param name="shrink">For a JPEG alone: <see cref="VipsLoader.Shrink"/>.</param>
    public static T Read<T>(this PictureFile file, Func<Image, T> use, CancellationToken cancellation, int shrink = 1)
    {
        var format = file.Header.Format;
        using var loader = new VipsLoader(file.Stream, format, file.Container) { Shrink = shrink };
        return Refusals.AsDamage(format, () => format switch
        {
            PictureFormat.Heic or PictureFormat.Bmp => use(MagickLoader.Load(file.Whole, format)),
            PictureFormat.Jxl => use(MagickLoader.Load(JxlContainer.Codestream(file.Bytes), format)),
            PictureFormat.Raw => use(RawFile.Develop(file.Stream, file.Container, cancellation)),
            PictureFormat.Fits => use(file.Container.Fits!.Load(file.Bytes)),
            PictureFormat.Tiff when file.Container.IsPacked => use(new TiffUnpacker(file.Container.Directory!).Load(file.Whole)),
            PictureFormat.Tiff => ReadTiff(file, loader, use),
            PictureFormat.Jpeg => ReadJpeg(file, loader, use),
            _ => use(loader.Load()),
        });
    }

    private static T ReadJpeg<T>(PictureFile file, VipsLoader loader, Func<Image, T> use)
    {
        var decoded = Vips.Succeeds(() => use(loader.Load(Enums.FailOn.Warning)), out var result);
        if (decoded && !JpegContainer.StoppedEarly(file.Bytes, loader.Reached))
        {
            return result;
        }

        file.Mended = JpegScans.Mend(file.Whole, file.MaxPixels) ?? throw Refusals.Damaged(PictureFormat.Jpeg);
        using var lenient = new VipsLoader(new MemoryStream(file.Mended), PictureFormat.Jpeg, file.Container) { Shrink = loader.Shrink };
        return decoded ? result : use(lenient.Load());
    }

    private static T ReadTiff<T>(PictureFile file, VipsLoader loader, Func<Image, T> use)
    {
        if (Vips.Succeeds(() => use(loader.Load(Enums.FailOn.Warning)), out var result))
        {
            return result;
        }

        // A warning about the directory, such as tags out of order, stops the very first pixel.
        var page = file.Container.Directory!;
        var harmless = page.Number(TiffTag.Compression) == TiffTag.JpegCompression
            ? TiffContainer.JpegPiecesAreWhole(file.Whole, page, file.MaxPixels)
            : !Vips.Succeeds(() => loader.Load(Enums.FailOn.Warning).Then(image => image.Crop(0, 0, 1, 1)).Then(one => one.Avg()), out _);
        return harmless ? use(loader.Load()) : throw Refusals.Damaged(PictureFormat.Tiff);
    }
}
