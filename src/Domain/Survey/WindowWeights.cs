using System.Numerics;

namespace Deblur.Survey;

/// <summary>Computes the weight that each pixel of a view has in kernel estimation.</summary>
internal static class WindowWeights
{
    // Half the width of the linear taper at the view's border, in kernel sizes.
    private const float FadeInKernels = 0.25f;

    // A value is avoided if more than this fraction of its source pixels are unusable (clipped, transparent or captioned).
    private const float SpoiltShare = 0.02f;

    // The radius of the taper round such values, in kernel sizes.
    private const float ClearanceInKernels = 0.15f;

    // That taper is applied only if more than this fraction of the view lies clear of it.
    private const float LeastClearShare = 0.25f;

    /// <summary>If more than this fraction of a view is clipped, the white is taken for paper or sky rather than for highlights.</summary>
    public const float PaperShare = 0.25f;

    // The radius over which gradient energy is averaged to find heavily textured areas, in kernel sizes.
    private const float BusyReachInKernels = 0.5f;

    // Added to the local gradient energy before it is inverted, as a fraction of the mean energy. It limits how much plain areas are
    // boosted.
    private const float QuietEnergy = 0.4f;

    // The same offset for a cell of a grid. It is lower, so plain areas are boosted more: they may be the only evidence for the kernel at
    // their position.
    private const float QuietEnergyOfCell = 0.15f;

    /// <summary>
    /// Weights of the size of <paramref name="padded"/>: 1 inside <paramref name="seen"/>, which lies at its top left, tapering to 0 at
    /// that region's border, and 0 in the padding.
    /// </summary>
    public static Plane Faded(Plane padded, Region seen, int kernelSize)
    {
        var weights = Plane.Zeros(padded.Width, padded.Height);
        var reach = Math.Max(1, (int)MathF.Round(FadeInKernels * kernelSize));
        using var across = Plane.From(seen.Width, 1, (x, _) => Fade(x, seen.Width, reach));
        for (var y = 0; y < seen.Height; y++)
        {
            Pointwise.AddScaled(weights.Row(y)[..seen.Width], across.Values, Fade(y, seen.Height, reach));
        }

        return weights;
    }

    /// <summary>A copy of the weights that also tapers to 0 round unusable pixels.</summary>
    public static Plane ClearOf(Plane unusable, Plane faded, int kernelSize)
    {
        var weights = faded.Clone();
        if (unusable.Max() > SpoiltShare)
        {
            KeepClearOf(unusable, (int)MathF.Ceiling(ClearanceInKernels * kernelSize), weights);
        }

        return weights;
    }

    /// <summary>
    /// Factors that reduce the weight of heavily textured areas and raise that of plain ones, so that a fence or a tree does not outweigh
    /// isolated edges elsewhere.
    /// </summary>
    public static Plane Equalising(Plane weights, Plane padded, int kernelSize, bool isCell)
    {
        var quiet = isCell ? QuietEnergyOfCell : QuietEnergy;
        using Plane squares = padded.Like(), dy = padded.Like();
        Differences.Gradient(padded, squares, dy);
        squares.SetSumOfSquares(squares, dy);
        var reach = 2 + (int)(BusyReachInKernels * kernelSize);
        using var boxed = squares.BoxMean(reach);
        var local = boxed.BoxMean(reach);
        var mean = (float)(local.Dot(weights) / (weights.Sum() + 1)) + 1e-12f;
        foreach (ref var energy in local.Vectors)
        {
            energy = Vector<float>.One / Vector.SquareRoot((Vector.Abs(energy) / mean + new Vector<float>(quiet)) / (1 + quiet));
        }

        return local;
    }

    private static float Fade(int at, int length, int reach) =>
        Math.Clamp((Math.Min(at, length - 2 - at) + 1f - reach / 2) / (2 * reach), 0, 1);

    // Tapers the weights round unusable pixels. If too little of the view would be left, the clearance is halved repeatedly, and in the end
    // no taper is applied. For white paper only the full clearance is tried, since the edges against the white are then the only evidence.
    private static void KeepClearOf(Plane unusable, int clearance, Plane weights)
    {
        using var spoilt = unusable.Clone();
        spoilt.Threshold(SpoiltShare);
        var narrowest = spoilt.Mean() > PaperShare ? clearance : 1;
        for (; clearance >= narrowest; clearance /= 2)
        {
            using var far = spoilt.Dilate(clearance + clearance / 2);
            far.Scale(-1, 1);
            if (far.Mean() > LeastClearShare)
            {
                using Plane faded = far.BoxMean(clearance), placed = faded.Crop(weights.Bounds);
                weights.Multiply(placed);
                return;
            }
        }
    }
}
