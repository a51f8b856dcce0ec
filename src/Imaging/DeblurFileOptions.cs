using Deblur.Imaging.Formats;

namespace Deblur.Imaging;

/// <summary>How to deblur a file: the options of the command line. The defaults suit any photograph.</summary>
public sealed record DeblurFileOptions : JobSettings
{
    /// <summary>A known kernel, as CSV or as a picture, or a saved blur. Nothing is then estimated.</summary>
    public FileSource? Kernel { get; init; }

    /// <summary>A picture of the input's shape, at any size: white is measured and restored, and black is kept.</summary>
    public FileSource? Mask { get; init; }

    /// <summary>The sharp picture, to measure the result against.</summary>
    public FileSource? Reference { get; init; }

    /// <summary>The true kernel, to measure the estimate against.</summary>
    public FileSource? ReferenceKernel { get; init; }

    /// <summary>A picture with more pixels is refused from its header, before it takes any memory. The default is 110 million.</summary>
    public long MaxPixels { get; init; } = PictureHeader.DefaultMaxPixels;

    /// <summary>A longer file is refused, and a stream is read little further. The default is about 2 GB.</summary>
    public long MaxBytes { get; init; } = Array.MaxLength;

    /// <summary>The cores to work on. They change the time taken, never the result.</summary>
    public CoreBudget Cores { get; init; } = CoreBudget.Shared;

    /// <inheritdoc cref="JobInput.OnEncoding"/>
    internal Action? OnEncoding { get; init; }
}
