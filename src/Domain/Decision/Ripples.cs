using System.Numerics.Tensors;

namespace Deblur.Decision;

/// <summary>
/// What a result shows that its input gives no ground for. A right kernel changes a picture near its edges. A wrong one also draws
/// ripples and ghosts on the plain places beside them (Liu, Wang, Cho, Finkelstein and Rusinkiewicz 2013).
/// </summary>
/// <param name="Excess">The sum of the squares of what changed by more than the input varies nearby.</param>
/// <param name="WorstExcess">The mean of those squares in the block where it is greatest.</param>
/// <param name="CalmBefore">The sum of the squared gradients in the input's plain places.</param>
/// <param name="CalmAfter">The same places' sum in the result.</param>
internal readonly record struct Ripples(double Excess, double WorstExcess, double CalmBefore, double CalmAfter)
{
    /// <summary>In pixels each way: a block in which a fault would catch the eye.</summary>
    public const int BlockReach = 20;

    // In pixels: the deviation of the Gaussian that takes the noise out of both pictures.
    private const float Smoothing = 1.5f;

    // In pixels each way: how far the input's range is taken.
    private const int NearbyReach = 4;

    // In stored values: a place with this range counts half as plain.
    private const float CalmRange = 0.04f;

    /// <param name="before">The input's brightness.</param>
    /// <param name="after">The result's.</param>
    /// <param name="counted">How much each pixel counts.</param>
    public static Ripples Of(Plane before, Plane after, Plane counted)
    {
        using Plane input = before.Gaussian(Smoothing), result = after.Gaussian(Smoothing);
        using Plane range = RangeNearby(input), excess = result.Clone(), calm = range.Like();
        excess.AddScaled(input, -1);
        TensorPrimitives.Abs<float>(excess.Values, excess.Values);
        excess.AddScaled(range, -0.5f);
        excess.Clamp(0, 1);
        excess.Multiply(excess);
        excess.Multiply(counted);
        range.Multiply(range);
        range.Multiply(range);
        range.Scale(MathF.Pow(CalmRange, -4), 1);
        TensorPrimitives.Divide<float>(counted.Values, range.Values, calm.Values);
        using Plane blocks = excess.BoxMean(BlockReach), slopesBefore = Slopes.Squared(input), slopesAfter = Slopes.Squared(result);

        // Resampling can leave a weight just under zero.
        return new Ripples(
            Math.Max(0, excess.Sum()), Math.Max(0, blocks.Max()), Math.Max(0, slopesBefore.Dot(calm)), Math.Max(0, slopesAfter.Dot(calm)));
    }

    private static Plane RangeNearby(Plane input)
    {
        using Plane negative = input.Scaled(-1), least = input.Least(NearbyReach);
        var range = negative.Least(NearbyReach);
        range.AddScaled(least, 1);
        range.Scale(-1);
        return range;
    }
}
