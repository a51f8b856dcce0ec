namespace Deblur.Imaging.Formats;

/// <summary>What a file says about itself, before any pixel is decoded.</summary>
/// <param name="Width">Of the upright picture.</param>
/// <param name="Height">Of the upright picture.</param>
/// <param name="Format">Told from the content, never from a name.</param>
internal sealed record PictureHeader(int Width, int Height, PictureFormat Format)
{
    public const long DefaultMaxPixels = 110_000_000;

    public bool HasAlpha { get; init; }

    /// <summary>Whether a sample has more than 8 bits.</summary>
    public bool IsDeep { get; init; }

    public bool IsLossless { get; init; }

    /// <summary>Whether it is a progressive JPEG, whose decoder holds every coefficient until the last scan.</summary>
    public bool IsProgressive { get; init; }

    /// <summary>Whether a sample is signed, floating, or of more than 16 bits.</summary>
    public bool IsWide { get; init; }

    /// <summary>Whether it is probably a measurement, and not a photograph.</summary>
    public bool IsScientific => Format == PictureFormat.Fits || Stack is not null || IsWide;

    /// <summary>Frames of an animation, or pages.</summary>
    public int Pages { get; init; } = 1;

    /// <summary>Null unless it is a TIFF of several pages.</summary>
    public StackSize? Stack { get; init; }

    /// <summary>Null unless it is a TIFF of several pages. Options that fit these pages fit all of them.</summary>
    public IReadOnlyList<PageSize>? ExtremePages { get; init; }

    /// <summary>For a TIFF whose pages together pass the limit, the refusal of a result that has them all.</summary>
    public string? WhyStackIsTooLarge { get; init; }
}

/// <summary>The upright size of a stack's page, which is counted from 0.</summary>
internal readonly record struct PageSize(int Index, int Width, int Height);

/// <summary>What decides the memory for a TIFF's pages, which are worked on in turn and kept until the last is done.</summary>
/// <param name="LargestPagePixels">The first page need not be the largest.</param>
/// <param name="SampleBytes">Of all pages as a result has them, uncompressed.</param>
internal sealed record StackSize(double LargestPagePixels, double SampleBytes);
