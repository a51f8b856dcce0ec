using System.Buffers.Binary;
using static Deblur.Imaging.TiffTag;

namespace Deblur.Imaging;

/// <summary>The first directory of a TIFF. Many cameras' RAW files are TIFFs too, whose first picture is only a thumbnail.</summary>
internal static class TiffContainer
{
    private const int MostSubDirectories = 8;

    public static Container Read(ByteSource file)
    {
        var first = TiffDirectory.TryRead(file) ?? throw new EndOfStreamException();
        if (first.Has(DngVersion) || first.Children(SubDirectories).Take(MostSubDirectories).Append(first).Any(HoldsSensorData))
        {
            throw Refusals.NotAPicture(Signatures.CameraRaw);
        }

        var variant = (first.Number(Compression), first.Number(BitsPerSample), first.Number(SampleFormat)) switch
        {
            (6, _, _) => "old-style JPEG compression",
            (33003 or 33005 or 34712, _, _) => "JPEG 2000 compression",
            (34887, _, _) => "LERC compression",
            (34925, _, _) => "LZMA compression",
            (50000, _, _) => "Zstandard compression",
            (50002 or 52546, _, _) => "JPEG XL compression",
            (_, 10 or 12 or 14 or 24, _) => $"{first.Number(BitsPerSample)}-bit samples",
            (_, _, 2 or 5 or 6) => "signed or complex samples",
            (_, 8, _) when first.Number(Photometric) == 8 => "8-bit CIELab samples",

            // libvips would take the samples of any other colour model for RGB.
            (not 7, _, _) when first.Number(Photometric) == 6 => "YCbCr samples that are not JPEG-compressed",
            _ when first.Number(Photometric) is 4 or 7 or > 8 => "a colour model other than grey, palette, RGB, CMYK or CIELab",
            _ => null,
        };
        if (variant is not null)
        {
            throw Refusals.Variant($"a TIFF with {variant}");
        }

        return new Container(first.Number(Width) ?? 0, first.Number(Height) ?? 0)
        {
            IsLossless = first.Number(Compression) is not 7,
            Exif = Exif.From(first),
            Planes = TiffPlanes.Find(first, file),
        };
    }

    /// <summary>Appends a new first directory, with the old one's fields and those of <paramref name="exif"/>.</summary>
    public static byte[] AddExif(byte[] tiff, Exif exif)
    {
        var old = TiffDirectory.TryRead(new ByteSource(tiff))!;
        var at = tiff.Length + tiff.Length % 2;
        var directory = TiffWriter.Directory([.. old.References(), .. exif.Fields.Where(field => !old.Has(field.Tag))], at);
        byte[] result = [.. tiff, .. new byte[at - tiff.Length], .. directory];
        BinaryPrimitives.WriteInt32LittleEndian(result.AsSpan(4), at);
        return result;
    }

    // A colour filter array, linear RAW, or Nikon's, Sony's or Pentax's compression.
    private static bool HoldsSensorData(TiffDirectory directory) =>
        directory.Number(Photometric) is 32803 or 34892 || directory.Number(Compression) is 34713 or 32767 or 65535;
}
