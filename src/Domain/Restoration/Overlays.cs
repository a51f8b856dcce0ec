using System.Numerics;

namespace Deblur.Restoration;

/// <summary>
/// Finds graphics that were added to a photograph after the blur, such as a date stamp or a watermark, in any colour and even at modest
/// contrast. Their edges are steps of one pixel, whereas a blurred edge, even that of a bright lamp, has gradients on either side.
/// </summary>
internal static class Overlays
{
    // The difference between neighbouring pixels that an overlay's edge must exceed, in stored values from 0 to 1.
    private const float LeastStep = 0.1f;

    // The same threshold in standard deviations of the noise. The larger of the two applies.
    private const float StepInNoise = 6;

    // The step must also exceed this multiple of the sum of the steps just before and after it. That excludes a star's streak, which rises
    // as steeply but falls again at once.
    private const float Hardness = 5;

    // An axis is searched only if the kernel spreads an edge so that less than this fraction of its height falls within one pixel. A
    // shorter blur leaves hard steps in the scene itself.
    private const float MostSlope = 0.35f;

    // The radius, in pixels, over which the density of hard steps is measured, and by which the final mask is dilated.
    private const int Reach = 4;

    // The fraction of the pixels within that radius that must have a hard step. Isolated steps are noise.
    private const float LeastDensity = 0.12f;

    // A speck of dust has too short an outline for that, but it stands alone. It has at least so many hard steps within this radius, in
    // pixels, and no others within twice the reach.
    private const int LeastSpeckSteps = 7, SpeckRadius = 2;

    /// <summary>1 at and around the overlays and 0 elsewhere, or null where there are none.</summary>
    /// <param name="channels">The tile's colour channels, in stored (gamma-encoded) values.</param>
    /// <param name="blur">The tile's blur.</param>
    public static Plane? Find(Planes channels, TileBlur blur)
    {
        var (slopes, least) = (blur.Slopes, new Vector<float>(Math.Max(LeastStep, StepInNoise * blur.Grain)));
        using var steps = Plane.Zeros(channels[0].Width, channels[0].Height);
        channels.ForEach(channel =>
        {
            if (slopes.Across < MostSlope)
            {
                Mark(channel, 1, least, steps);
            }

            if (slopes.Down < MostSlope)
            {
                Mark(channel, channel.Width, least, steps);
            }
        });

        // Mark treats the plane as one long row, so clear the false steps between the end of each row and the start of the next.
        for (var y = 0; y < steps.Height; y++)
        {
            steps[steps.Width - 1, y] = 0;
        }

        if (steps.Max() == 0)
        {
            return null;
        }

        using var dense = steps.BoxMean(Reach);
        dense.Threshold(LeastDensity);
        MarkSpecks(steps, dense);
        if (dense.Max() == 0)
        {
            return null;
        }

        // Keep isolated steps that lie near a dense cluster: they are corners and thin strokes of the same overlay.
        using var near = dense.Dilate(2 * Reach);
        steps.Multiply(near);
        return steps.Dilate(Reach);
    }

    private static void MarkSpecks(Plane steps, Plane marks)
    {
        using Plane near = steps.BoxMean(SpeckRadius), around = steps.BoxMean(2 * Reach);
        Span<float> inner = near.Values, outer = around.Values, marked = marks.Values;
        for (var i = 0; i < marked.Length; i++)
        {
            var count = Count(inner[i], SpeckRadius);
            marked[i] = count >= LeastSpeckSteps && count == Count(outer[i], 2 * Reach) ? 1 : marked[i];
        }

        static int Count(float mean, int radius) => (int)(mean * (2 * radius + 1) * (2 * radius + 1) + 0.5f);
    }

    private static void Mark(Plane channel, int stride, Vector<float> least, Plane steps)
    {
        if (channel.Length <= 3 * stride)
        {
            return;
        }

        var values = channel.Values;
        Span<Vector<float>> before = values.Vectors(), from = values[stride..].Vectors(), to = values[(2 * stride)..].Vectors();
        Span<Vector<float>> after = values[(3 * stride)..].Vectors(), marks = steps.Values[stride..].Vectors();
        for (var i = 0; i < after.Length; i++)
        {
            var beside = Vector.Abs(from[i] - before[i]) + Vector.Abs(after[i] - to[i]);
            var isHard = Vector.GreaterThan<float>(Vector.Abs(to[i] - from[i]), Vector.MaxNative(least, Hardness * beside));
            marks[i] |= Vector<float>.One & isHard;
        }
    }
}
