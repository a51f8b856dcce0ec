using System.Numerics;

namespace Deblur.Restoration;

/// <summary>
/// Finds what the blur cannot have made: edges steeper than any that the kernel lets through, as a caption or a glint far beyond
/// white has. Deconvolving them would ring across the picture, so they count as unknown and are kept as they are.
/// </summary>
internal static class ImpossibleEdges
{
    private const float Margin = 1.6f;

    // In linear light a highlight is commonly a few times white.
    private const float LinearMargin = 3f;
    private const float LeastStep = 0.22f;
    private const float StepInNoise = 8;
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
