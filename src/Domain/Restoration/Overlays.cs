using System.Numerics;

namespace Deblur.Restoration;

/// <summary>
/// Finds what was laid over a photograph after its blur, such as a date stamp or a watermark, in any colour and at modest contrast. Its
/// edges are steps within one pixel, where a blurred edge is a ramp, and even a lamp's has a skirt.
/// </summary>
internal static class Overlays
{
    private const float LeastStep = 0.1f, StepInNoise = 6;

    // The step against those on either side of it. A star's streak is as steep, but falls again at once.
    private const float Hardness = 5;

    // A kernel that lets more than this share of an edge through in one pixel leaves such steps itself.
    private const float MostSlope = 0.35f;

    // Lone steps are noise. This share of the pixels nearby must have one.
    private const int Reach = 4;
    private const float LeastDensity = 0.12f;

    /// <summary>1 at and around the overlays and 0 elsewhere, or null where there are none.</summary>
    /// <param name="channels">As stored.</param>
    /// <param name="blur">The tile's.</param>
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

        // The values were read as one long row, whose steps from the end of one line to the next are none.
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
        if (dense.Max() == 0)
        {
            return null;
        }

        // Sparser steps next to dense ones are the same thing's corners and thin strokes.
        using var near = dense.Dilate(2 * Reach);
        steps.Multiply(near);
        return steps.Dilate(Reach);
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
