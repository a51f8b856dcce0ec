using System.Numerics;
using System.Runtime.CompilerServices;
using Deblur.Imaging.Containers;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Libvips;
using Deblur.Imaging.Metadata;
using Deblur.Imaging.Samples;
using Deblur.Ranges;
using NetVips;

namespace Deblur.Imaging.Codecs;

internal sealed record DecodedPicture(Picture Picture, PictureMetadata Metadata, IReadOnlyList<Notice> Notices)
{
    /// <summary>The file's own samples, where <see cref="Picture"/> only stands for them.</summary>
    public WideSamples? Wide { get; init; }

    /// <summary>Whether nothing was converted or left out, so that the file's coded pixels are this very picture, once upright.</summary>
    public bool IsAsStored { get; init; }
}

/// <summary>From a file to an upright <see cref="Picture"/>.</summary>
internal static class PictureDecoder
{
    /// <param name="file">Of a stack, one page.</param>
    /// <param name="run">The job's cores.</param>
    /// <param name="cancellation">Stops the decoder.</param>
    /// <param name="shown">Black and white for wide samples that must match another picture's.</param>
    public static DecodedPicture Decode(PictureFile file, RunContext run, CancellationToken cancellation, ValueRange? shown = null) =>
        file.Read(stored => Decode(file, stored, shown, run, cancellation), cancellation);

    private static DecodedPicture Decode(PictureFile file, Image stored, ValueRange? shown, RunContext run, CancellationToken cancellation)
    {
        List<Notice> notices = [];
        var hasOwnProfile = stored.Icc() is not null;
        if (!hasOwnProfile && file.Container.Colours is { IsHdr: true })
        {
            notices.Add(FileNotices.HdrClipped.With(
                "The picture is HDR. The result keeps its values, but what is brighter than white will show as white."));
        }

        if (file.Header.IsDeep && stored.Format == Enums.BandFormat.Uchar)
        {
            notices.Add(FileNotices.DepthReduced.With(
                $"The picture has more than 8 bits, and {file.Header.Format.Title()} is decoded at 8. A 16-bit PNG or TIFF keeps them."));
        }

        var isAsStored = stored.IsNormal() && !file.Container.IsAnimation;
        var annotations = ReadAnnotations(file, stored);
        var image = stored.Normalise(file.Container.Colours, notices).Upright(file.Orientation, cancellation);
        var metadata = new PictureMetadata
        {
            Profile = image.Icc(),
            PngColourChunks = hasOwnProfile ? [] : file.Container.PngColourChunks,
            Annotations = Orientations.SwapsSides(file.Orientation) ? annotations.WithSidesSwapped() : annotations,
        };
        if (image.Format is Enums.BandFormat.Uchar or Enums.BandFormat.Ushort)
        {
            var picture = image.Compute(upright => ToPicture(upright, run), cancellation);
            return new DecodedPicture(picture, metadata, notices) { IsAsStored = isAsStored };
        }

        var wide = image.Compute(upright => WideSamples.From(upright, file.Container.Samples ?? default), cancellation);
        return new DecodedPicture(wide.ToPicture(shown ?? wide.Shown), metadata, notices) { Wide = wide, IsAsStored = isAsStored };
    }

    private static Annotations ReadAnnotations(PictureFile file, Image stored)
    {
        var exif = file.Container.Exif;
        return file.Header.Format switch
        {
            PictureFormat.Jpeg => JpegAnnotations.Read(file.Bytes, exif),
            PictureFormat.Png => PngAnnotations.Read(file.Bytes, exif),
            PictureFormat.Jxl => new() { Exif = exif, Xmp = JxlContainer.Xmp(file.Bytes), Resolution = exif?.Resolution },
            _ when file.Container.Directory is { } directory => TiffAnnotations.Read(directory, exif),
            _ => new() { Exif = exif, Xmp = stored.Blob(Vips.XmpField), Resolution = file.Container.Resolution ?? exif?.Resolution },
        };
    }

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
