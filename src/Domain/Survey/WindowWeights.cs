using System.Numerics;

namespace Deblur.Survey;

/// <summary>How much say each pixel of a view has in the kernel.</summary>
internal static class WindowWeights
{
    private const float FadeInKernels = 0.25f;
    private const float SpoiltShare = 0.02f;
    private const float BerthInKernels = 0.15f;
    private const float LeastClearShare = 0.25f;

    /// <summary>Where more than this is white, that is paper or sky, and no highlight.</summary>
    public const float PaperShare = 0.25f;

    private const float BusyReachInKernels = 0.5f;
    private const float QuietEnergy = 0.4f;

    // In a mosaic the plain parts of a cell are all that speaks for their place, so they are turned up further.
    private const float QuietEnergyOfCell = 0.15f;

    /// <summary>Weights in a plane like <paramref name="padded"/>, of which only the top left was seen.</summary>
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

    /// <summary>A copy that also fades towards what is clipped or transparent.</summary>
    public static Plane ClearOf(Plane unusable, Plane faded, int kernelSize)
    {
        var weights = faded.Clone();
        if (unusable.Max() > SpoiltShare)
        {
            KeepClearOf(unusable, (int)MathF.Ceiling(BerthInKernels * kernelSize), weights);
        }

        return weights;
    }

    /// <summary>Factors that turn down the busiest parts, so that a fence or a tree does not drown the isolated edges elsewhere.</summary>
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

    // Where little would be left, the spoilt pixels get a narrower berth, and at last none. So does white paper at once: its
    // edges are all that there is to go by.
    private static void KeepClearOf(Plane unusable, int berth, Plane weights)
    {
        using var spoilt = unusable.Clone();
        spoilt.Threshold(SpoiltShare);
        var narrowest = spoilt.Mean() > PaperShare ? berth : 1;
        for (; berth >= narrowest; berth /= 2)
        {
            using var far = spoilt.Dilate(berth + berth / 2);
            far.Scale(-1, 1);
            if (far.Mean() > LeastClearShare)
            {
                using Plane faded = far.BoxMean(berth), placed = faded.Crop(weights.Bounds);
                weights.Multiply(placed);
                return;
            }
        }
    }
}
