using Deblur.Imaging.Binary;
using Deblur.Imaging.Fits;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Metadata;
using Deblur.Imaging.Tiff;

namespace Deblur.Imaging.Containers;

/// <summary>What a file's structure says that its decoder does not tell us, or tells only after reserving memory.</summary>
/// <param name="Width">As declared, before any turning.</param>
/// <param name="Height">As declared, before any turning.</param>
internal sealed record Container(long Width, long Height)
{
    public bool IsLossless { get; init; }

    public bool IsProgressive { get; init; }

    public int Pages { get; init; } = 1;

    public Exif? Exif { get; init; }

    /// <summary>How the stored pixels must be turned, where that is not for EXIF to say.</summary>
    public int? Orientation { get; init; }

    /// <summary>Colours that the file describes in numbers and not by an ICC profile; null for sRGB.</summary>
    public ColourSpace? Colours { get; init; }

    /// <summary>A PNG's chunks that describe <see cref="Colours"/>, whole.</summary>
    public byte[] PngColourChunks { get; init; } = [];

    /// <summary>This and the next are set only where libvips does not read the header.</summary>
    public bool IsDeep { get; init; }

    public bool HasAlpha { get; init; }

    public bool IsAnimation { get; init; }

    /// <summary>Where the header says it plainly; the decoder may give a wider type.</summary>
    public SampleType? Samples { get; init; }

    /// <summary>The directory of a TIFF's page, or the first of a RAW file.</summary>
    public TiffDirectory? Directory { get; init; }

    public TiffPlanes? Planes { get; init; }

    /// <summary>Whether it is a TIFF for <see cref="TiffUnpacker"/>.</summary>
    public bool IsPacked { get; init; }

    /// <summary>What a TIFF says of each channel after the colours and alpha.</summary>
    public long[] ExtraChannels { get; init; } = [];

    public FitsImage? Fits { get; init; }

    /// <summary>How the decoder itself turns the stored pixels, by EXIF's numbers; null where it does not.</summary>
    public int? TurnedByDecoder { get; init; }

    /// <summary>Those that the header tells of. A JPEG's are found by <see cref="JpegAttachments"/>.</summary>
    public Attachments Attachments { get; init; }

    /// <summary>What the user should know of how the file is decoded.</summary>
    public IReadOnlyList<Notice> Notices { get; init; } = [];

    /// <summary>The resolution of a BMP.</summary>
    public Resolution? Resolution { get; init; }

    public static Container OfGif(ByteSource file) => new(file.Number(6, 2), file.Number(8, 2)) { IsLossless = true };

    public static Container OfFits(FitsImage image, long fileLength) => new(image.Width, image.Height)
    {
        IsLossless = true,
        IsDeep = image.Samples.Bits > 8,
        Samples = image.Samples,
        Fits = image,
        Attachments = image.End + FitsHeader.BlockLength <= fileLength ? Attachments.Other : Attachments.None,
    };

    public static Container OfBmp(ByteSource file)
    {
        const int OldestHeader = 12;
        if (file.Number(14, 4) == OldestHeader)
        {
            return new Container(file.Number(18, 2), file.Number(20, 2)) { IsLossless = true };
        }

        // A negative height means that the rows run from the top.
        return file.Number(30, 4) is 4 or 5
            ? throw Refusals.Variant("a BMP that wraps a JPEG or a PNG")
            : new Container(file.Number(18, 4), Math.Abs((long)(int)file.Number(22, 4)))
            {
                IsLossless = true,
                Resolution = Resolution.PerMetre(file.Number(38, 4), file.Number(42, 4)),
            };
    }
}
