using NetVips;

namespace Deblur.Imaging;

internal sealed record DecodedPicture(Picture Picture, PictureMetadata Metadata, IReadOnlyList<string> Warnings);

/// <summary>From a file to an upright <see cref="Picture"/>.</summary>
internal static class PictureDecoder
{
    public static DecodedPicture Decode(PictureFile file, CancellationToken cancellation) => file.Read(stored =>
    {
        List<string> warnings = [];
        if (file.Header.Pages > 1)
        {
            warnings.Add($"The file has {file.Header.Pages} frames or pages. Only the first was used.");
        }

        var hasOwnProfile = stored.Icc() is not null;
        if (!hasOwnProfile && file.Container.Colours is { IsHdr: true })
        {
            warnings.Add("The picture is HDR. The result keeps its values, and most viewers will show what is brighter than white as white.");
        }

        var image = stored.Normalise(file.Container.Colours, warnings).Upright(file.Orientation, cancellation);
        var metadata = new PictureMetadata
        {
            Profile = image.Icc(),
            PngColourChunks = hasOwnProfile ? [] : file.Container.PngColourChunks,
            Exif = file.Container.Exif is { Fields.Count: > 0 } exif ? exif : null,
        };

        // libvips says 1 where a file says nothing.
        if (image.Xres > 1 && image.Yres > 1)
        {
            metadata = metadata with { PixelsPerMillimetre = (image.Xres, image.Yres) };
        }

        return new DecodedPicture(image.To16Bits().Compute(ToPicture, cancellation), metadata, warnings);
    });

    // The decoder's rows go straight into the picture's array, so no other copy of it exists.
    private static unsafe Picture ToPicture(Image image)
    {
        var samples = GC.AllocateUninitializedArray<ushort>(image.Width * image.Height * image.Bands);
        fixed (ushort* start = samples)
        {
            using var target = Image.NewFromMemory(
                (nint)start, (ulong)samples.Length * sizeof(ushort), image.Width, image.Height, image.Bands, Enums.BandFormat.Ushort);
            image.Write(target);
        }

        return new Picture(samples, image.Width, image.Height, image.Bands);
    }
}
