using System.Numerics;
using System.Runtime.CompilerServices;
using NetVips;

namespace Deblur.Imaging;

internal sealed record DecodedPicture(Picture Picture, PictureMetadata Metadata, IReadOnlyList<string> Warnings);

/// <summary>From a file to an upright <see cref="Picture"/>.</summary>
internal static class PictureDecoder
{
    public static DecodedPicture Decode(PictureFile file, RunContext run, CancellationToken cancellation) => file.Read(stored =>
    {
        List<string> warnings = [];
        if (file.Header.Pages > 1)
        {
            warnings.Add($"The file has {file.Header.Pages} frames or pages. Only the first was used.");
        }

        var hasOwnProfile = stored.Icc() is not null;
        if (!hasOwnProfile && file.Container.Colours is { IsHdr: true })
        {
            warnings.Add("The picture is HDR. The result keeps its values, but what is brighter than white will show as white.");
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

        return new DecodedPicture(image.Compute(upright => ToPicture(upright, run), cancellation), metadata, warnings);
    });

    // The decoder's rows go straight into the picture's array, so no other copy exists. Rows of 8 bits fill its second half.
    private static unsafe Picture ToPicture(Image image, RunContext run)
    {
        var samples = GC.AllocateUninitializedArray<ushort>(image.Width * image.Height * image.Bands);
        var skipped = image.Format == Enums.BandFormat.Uchar ? samples.Length : 0;
        fixed (ushort* start = samples)
        {
            var decoded = (byte*)start + skipped;
            var size = (ulong)samples.Length * sizeof(ushort) - (ulong)skipped;
            using var target = Image.NewFromMemory((nint)decoded, size, image.Width, image.Height, image.Bands, image.Format);

            // Fresh memory is slow at its first use, so a spare core takes that cost for the half that the decoder leaves alone.
            run.Both(() => image.Write(target), () => samples.AsSpan(0, skipped / sizeof(ushort)).Clear());
            Widen(new ReadOnlySpan<byte>(decoded, skipped), samples);
        }

        return new Picture(samples, image.Width, image.Height, image.Bands);
    }

    // Going forwards, the writing never overtakes the reading.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Widen(ReadOnlySpan<byte> narrow, Span<ushort> wide)
    {
        const ushort Scale = ushort.MaxValue / byte.MaxValue;
        var i = 0;
        for (; i <= narrow.Length - Vector<byte>.Count; i += Vector<byte>.Count)
        {
            Vector.Widen(new Vector<byte>(narrow[i..]), out var low, out var high);
            (low * Scale).CopyTo(wide[i..]);
            (high * Scale).CopyTo(wide[(i + Vector<ushort>.Count)..]);
        }

        for (; i < narrow.Length; i++)
        {
            wide[i] = (ushort)(narrow[i] * Scale);
        }
    }
}
