using System.Collections.ObjectModel;
using Deblur.Blurs;

namespace Deblur;

/// <summary>How to deblur. The defaults suit any photograph.</summary>
public sealed record DeblurOptions
{
    internal const double MinSmoothing = 0.01;
    internal const double MaxSmoothing = 100;
    internal const double MinFocalLength = 1, MaxFocalLength = 65535;

    /// <summary>The name of one of <see cref="Deblurrer.Methods"/>, in any letter case.</summary>
    public string Method { get; init; } = "auto";

    /// <summary>The most pixels that the blur can span. Left out, it is found; an even number is rounded up.</summary>
    public int? KernelSize { get; init; }

    /// <summary>Where to measure the blur. <see cref="Restore"/> says where it is then removed.</summary>
    public Region? Region { get; init; }

    /// <summary>Whether the blur is the same everywhere.</summary>
    public BlurModel Blur { get; init; }

    /// <summary>Where the blur is removed.</summary>
    public RestoreScope Restore { get; init; }

    /// <summary>
    /// A picture of the input's shape, at any size: the blur is measured and removed where it is white, and not where it is black.
    /// </summary>
    public Picture? Mask { get; init; }

    /// <summary>
    /// The lens's focal length in millimetres, as its 35 mm equivalent. It helps with a turning camera, and may be left out.
    /// </summary>
    public double? FocalLength { get; init; }

    /// <summary>The <see cref="DeblurResult.Field"/> of a picture of this size, which replaces the estimate.</summary>
    public BlurField? Field { get; init; }

    /// <summary>A known kernel, which replaces the estimate.</summary>
    public Kernel? Kernel { get; init; }

    /// <summary>A known blur by its numbers, which replaces the estimate.</summary>
    public BlurShape? Shape { get; init; }

    /// <summary>Where defocus is mended.</summary>
    public Focus Focus { get; init; }

    /// <summary>Makes the thing at this place sharp, whatever blurred it, and keeps the rest.</summary>
    public PicturePoint? FocusAt { get; init; }

    /// <summary>Where the blur happened.</summary>
    public Light Light { get; init; }

    /// <summary>Multiplies the noise suppression of the final restoration; from 0.01 to 100.</summary>
    public double Smoothing { get; init; } = 1;

    /// <summary>What follows the deconvolution.</summary>
    public Finish Finish { get; init; } = Finish.Auto;

    /// <summary>Restore with the best guess even where <c>auto</c> would leave the picture alone.</summary>
    public bool Always { get; init; }

    /// <summary>Values for the method's <see cref="MethodInfo.Parameters"/>, by name in any letter case.</summary>
    public IReadOnlyDictionary<string, double> Parameters { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>The sharp picture, to measure the result against.</summary>
    public Picture? Reference { get; init; }

    /// <summary>The true kernel, to measure the estimate against.</summary>
    public Kernel? ReferenceKernel { get; init; }

    /// <summary>The cores to work on. They change the time taken, never the result.</summary>
    public CoreBudget Cores { get; init; } = CoreBudget.Shared;

    internal BlurField? KnownBlur => (Kernel ?? Shape?.ToKernel()) is { } known ? new UniformBlur(known) : Field;
}
