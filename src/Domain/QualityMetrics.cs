namespace Deblur;

/// <summary>Measurements of a picture and its result, all on brightness from 0 to 1.</summary>
public sealed record QualityMetrics
{
    /// <summary>The standard deviation of the input's noise.</summary>
    public double Noise { get; init; }

    /// <summary>How steep the input's edges are for their height, from 0 to 1.</summary>
    public double SharpnessBefore { get; init; }

    /// <summary>The same for the result.</summary>
    public double SharpnessAfter { get; init; }

    /// <summary>The input's sharpness as Liu, Chang and Ma define it; from the <c>spectral</c> method only.</summary>
    public double? SpectralSharpness { get; init; }

    /// <summary>Peak signal-to-noise ratio against the reference after alignment, in dB.</summary>
    public double? Psnr { get; init; }

    /// <summary>Structural similarity to the reference after alignment.</summary>
    public double? Ssim { get; init; }

    /// <summary><see cref="Psnr"/> less the input's, in dB.</summary>
    public double? Isnr { get; init; }

    /// <summary>The result's squared error over that of a restoration with the reference kernel; needs both references.</summary>
    public double? ErrorRatio { get; init; }

    /// <summary>The highest normalised cross-correlation of the kernel with the reference kernel.</summary>
    public double? KernelSimilarity { get; init; }
}
