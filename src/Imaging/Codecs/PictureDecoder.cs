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

/// <summary>From a file to an upright <see cref="Picture"/>.</summary>
internal static class PictureDecoder
{
    /// <param name="file">Of a stack, one page.</param>
    /// <param name="run">The job's cores.</param>
    /// <param name="cancellation">Stops the decoder.</param>
    /// <param name="shown">Black and white for wide samples that must match another picture's.</param>
    public static DecodedPicture Decode(PictureFile file, RunContext run, CancellationToken cancellation, ValueRange? shown = null) =>
        file.Read(stored => Decode(file, stored, shown, run, cancellation), cancellation);

    /// <summary>A JPEG, smaller by this factor along each side. Its pixels never exist at their full size.</summary>
    public static DecodedPicture DecodeShrunk(PictureFile file, int shrink, RunContext run, CancellationToken cancellation) =>
        file.Read(stored => Decode(file, stored, null, run, cancellation), cancellation, shrink);

    private static DecodedPicture Decode(PictureFile file, Image stored, ValueRange? shown, RunContext run, CancellationToken cancellation)
    {
        List<Notice> notices = [.. file.Container.Notices];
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

        var annotations = ReadAnnotations(file, stored);
        var (colours, extras) = ChannelSplitting.Split(file, stored, notices, cancellation);
        var isAsStored = colours.IsNormal(colours.Bands) && !file.Container.IsAnimation;
        var image = colours.Normalise(file.Container.Colours, notices).Upright(file.Orientation, cancellation);
        var metadata = new PictureMetadata
        {
            Profile = image.Icc(),
            PngColourChunks = hasOwnProfile ? [] : file.Container.PngColourChunks,
            Annotations = annotations,
        };
        var mosaic = file.Container.Fits?.Mosaic is { } pattern ? new BayerMosaic(pattern) : null;
        if (mosaic is not null)
        {
            notices.Add(FileNotices.ColourMosaic.With(
                "The picture is a Bayer mosaic. Its colours were treated apart, and the result is a mosaic with the same pattern."));
        }

        var (picture, wide, fitted) = image.Compute(
            upright => IsNarrow(upright) ? ReadNarrow(upright, mosaic, run) : ReadWide(upright, file, mosaic, shown), cancellation);
        return new DecodedPicture(picture, metadata, notices) { Wide = wide, Extras = extras, Mosaic = fitted, IsAsStored = isAsStored };
    }

    private static bool IsNarrow(Image image) => image.Format is Enums.BandFormat.Uchar or Enums.BandFormat.Ushort;

    private static (Picture, WideSamples?, BayerMosaic?) ReadNarrow(Image image, BayerMosaic? mosaic, RunContext run)
    {
        var picture = ToPicture(image, run);
        mosaic = mosaic?.CheckedAgainst(picture.Samples.Span, picture.Width);
        var rgb = mosaic?.ToRgb(picture.Samples.Span, picture.Width);
        return (rgb is null ? picture : new Picture(rgb, picture.Width, picture.Height, channels: 3), null, mosaic);
    }

    private static (Picture, WideSamples?, BayerMosaic?) ReadWide(Image image, PictureFile file, BayerMosaic? mosaic, ValueRange? shown)
    {
        var wide = WideSamples.From(image, file.Container.Samples ?? default);
        if (mosaic is not null)
        {
            (wide, mosaic) = wide.FromMosaic(mosaic);
        }

        return (wide.ToPicture(shown ?? wide.Shown), wide, mosaic);
    }

    private static Annotations ReadAnnotations(PictureFile file, Image stored)
    {
        var exif = file.Container.Exif;
        return file.Header.Format switch
        {
            PictureFormat.Jpeg => JpegAnnotations.Read(file.Bytes, exif),
            PictureFormat.Png => PngAnnotations.Read(file.Bytes, exif),
            PictureFormat.Fits => new() { Fits = file.Container.Fits!.Header },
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
