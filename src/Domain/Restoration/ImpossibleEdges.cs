using System.Numerics;

namespace Deblur.Restoration;

/// <summary>
/// Finds edges that are steeper than the kernel could leave of a step from black to white, such as those of a caption or of a highlight far
/// brighter than white. Deconvolving them would ring across the picture, so they are treated as unknown and kept as they are.
/// </summary>
internal static class ImpossibleEdges
{
    // An edge is impossible above this multiple of the steepest slope that the kernel allows, for a blur in stored values.
    private const float Margin = 1.6f;

    // The same multiple for a blur in linear light, where ordinary highlights are often a few times brighter than white.
    private const float LinearMargin = 3f;

    // Lower limit on the threshold: a difference between neighbouring pixels, on a brightness scale of 0 to 1.
    private const float LeastStep = 0.22f;

    // The allowance for noise that is added to the threshold, in standard deviations.
    private const float StepInNoise = 8;

    // The radius by which the mask is dilated, in pixels.
    private const int Reach = 3;

    /// <summary>1 at and around such edges in a tile's brightness and 0 elsewhere, or null where there are none.</summary>
    public static Plane? Find(Plane brightness, TileBlur blur)
    {
        var margin = blur.Light == Light.Linear ? LinearMargin : Margin;
        Vector<float> across = Limit(blur.Slopes.Across), down = Limit(blur.Slopes.Down);
        using Plane steep = brightness.Like(), vertical = brightness.Like();
        Differences.GradientInside(brightness, steep, vertical);
        Span<Vector<float>> dx = steep.Vectors, dy = vertical.Vectors;
        for (var i = 0; i < dx.Length; i++)
        {
            var impossible = Vector.GreaterThan<float>(Vector.Abs(dx[i]), across) | Vector.GreaterThan<float>(Vector.Abs(dy[i]), down);
            dx[i] = Vector<float>.One & impossible;
        }

        return steep.Max() > 0 ? steep.Dilate(Reach) : null;

        Vector<float> Limit(float slope) => new(Math.Max(LeastStep, margin * slope + StepInNoise * blur.Noise));
    }
}
