using Deblur.Imaging.Binary;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Jpeg;
using Deblur.Imaging.Metadata;
using Deblur.Imaging.Tiff;
using static Deblur.Imaging.Tiff.TiffTag;

namespace Deblur.Imaging.Containers;

/// <summary>What the directory of a TIFF's page says.</summary>
internal static class TiffContainer
{
    private const int MostDirectories = 8;

    /// <summary>Many cameras' RAW files are TIFFs, whose first picture is only a preview.</summary>
    public static bool IsCameraRaw(ByteSource file) => TiffDirectory.TryRead(file) is { } first
        && (first.Has(DngVersion)
            || first.Children(SubDirectories).Take(MostDirectories).Append(first).Any(HoldsSensorData)
            || HoldsSensorData(first.Next(new HashSet<long>())));

    public static Container Read(TiffDirectory page, ByteSource file)
    {
        var variant = (page.Number(Compression), page.Number(BitsPerSample), page.Number(SampleFormat)) switch
        {
            (6, _, _) => "old-style JPEG compression",
            (33003 or 33005 or 34712, _, _) => "JPEG 2000 compression",
            (34887, _, _) => "LERC compression",
            (34925, _, _) => "LZMA compression",
            (50000, _, _) => "Zstandard compression",
            (50002 or 52546, _, _) => "JPEG XL compression",
            (_, _, 5 or 6) => "complex samples",
            (_, > 8 and not (10 or 12 or 14 or 16 or 32 or 64), _) => $"{page.Number(BitsPerSample)}-bit samples",
            _ when TiffUnpacker.IsNeeded(page) && !TiffUnpacker.CanRead(page) =>
                $"{page.Number(BitsPerSample)}-bit samples that are not plain grey or RGB",
            (_, 8, _) when page.Number(Photometric) == 8 => "8-bit CIELab samples",

            // libvips would take the samples of any other colour model for RGB.
            (not JpegCompression, _, _) when page.Number(Photometric) == 6 => "YCbCr samples that are not JPEG-compressed",
            _ when page.Number(Photometric) is 4 or 7 or > 8 => "a colour model other than grey, palette, RGB, CMYK or CIELab",
            _ => null,
        };
        if (variant is not null)
        {
            throw Refusals.Variant($"a TIFF with {variant}");
        }

        // A channel that the file does not call alpha is something else, such as infrared. Old files say nothing, and mean alpha.
        var extras = page.Numbers(ExtraSamples);
        var startsWithAlpha = extras is [AssociatedAlpha or UnassociatedAlpha, ..];
        return new Container(page.Number(Width) ?? 0, page.Number(Height) ?? 0)
        {
            IsLossless = page.Number(Compression) is not JpegCompression,
            IsDeep = page.Number(BitsPerSample) > 8,
            HasAlpha = extras.Length > 0 ? startsWithAlpha : page.Number(SamplesPerPixel) % 2 == 0,
            ExtraChannels = startsWithAlpha ? extras[1..] : extras,
            Exif = Exif.From(page),
            Directory = page,
            IsPacked = TiffUnpacker.IsNeeded(page),
            Planes = TiffUnpacker.IsNeeded(page) ? null : TiffPlanes.Find(page, file),
            Samples = page.Samples,
        };
    }

    /// <summary>Whether every strip or tile of a page that is compressed as JPEG has all its blocks.</summary>
    public static bool JpegPiecesAreWhole(byte[] tiff, TiffDirectory page, long maxPixels)
    {
        byte[] tables = page.Blob(JpegTables) is [.. var open, _, _] ? open : [JpegSegment.Mark, JpegSegment.StartOfImage];
        return TiffPage.From(tiff, page)?.Pieces.All(piece => JpegScans.Mend([.. tables, .. piece.Span], maxPixels) is not null) == true;
    }

    // A colour filter array, linear RAW, or Nikon's, Sony's, Pentax's or Kodak's compression.
    private static bool HoldsSensorData(TiffDirectory? directory) =>
        directory?.Number(Photometric) is 32803 or 34892 || directory?.Number(Compression) is 34713 or 32767 or 65535 or 65000;
}
