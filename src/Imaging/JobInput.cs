using Deblur.Imaging.Formats;

namespace Deblur.Imaging;

/// <summary>All that a job needs.</summary>
/// <param name="Image">The blurred picture's file.</param>
/// <param name="Settings">The options that are not files.</param>
internal sealed record JobInput(byte[] Image, JobSettings Settings)
{
    public KernelFile? Kernel { get; init; }

    /// <summary>The file of a picture that is white where the blur is to be measured and removed.</summary>
    public byte[]? Mask { get; init; }

    /// <summary>The sharp picture's file.</summary>
    public byte[]? Reference { get; init; }

    public KernelFile? ReferenceKernel { get; init; }

    public long MaxPixels { get; init; } = PictureHeader.DefaultMaxPixels;

    public CoreBudget Cores { get; init; } = CoreBudget.Shared;

    /// <summary>Whether to make versions for browsers too, which is cheap while the pixels are at hand.</summary>
    public bool WithPreviews { get; init; }

    /// <summary>With <see cref="WithPreviews"/>, given the original's as soon as they exist, on one of the job's threads.</summary>
    public Action<Previews>? OnDecoded { get; init; }

    /// <summary>Called before each page of a stack but the first, when the earlier pages' pixels are no longer needed.</summary>
    public Action? OnNextPage { get; init; }

    /// <summary>Called when only encoding is left. That takes one core and no more memory, so another job may begin.</summary>
    public Action? OnEncoding { get; init; }
}

/// <summary>All that a job makes.</summary>
/// <param name="Picture">The result's file.</param>
/// <param name="Report">What was found.</param>
/// <param name="Field">The blur that was removed; null where the picture is unchanged.</param>
internal sealed record JobOutput(EncodedPicture Picture, JobReport Report, BlurField? Field)
{
    public Kernel? Kernel => Field?.Kernel;

    /// <summary>Null unless the method is <c>auto</c>.</summary>
    public BlurCheck? Check { get; init; }

    public BlurMap? Map => Check?.Map;

    public required QualityMetrics Quality { get; init; }

    /// <summary>Null unless <see cref="JobInput.WithPreviews"/> asked for them.</summary>
    public Previews? OriginalPreviews { get; init; }

    /// <inheritdoc cref="OriginalPreviews"/>
    public Previews? ResultPreviews { get; init; }
}

/// <summary>All that a job which only checks makes.</summary>
internal sealed record CheckOutput(JobReport Report, BlurCheck Check)
{
    public BlurMap Map => Check.Map;

    /// <inheritdoc cref="JobOutput.OriginalPreviews"/>
    public Previews? OriginalPreviews { get; init; }
}
