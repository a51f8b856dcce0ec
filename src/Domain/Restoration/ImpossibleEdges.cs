using System.Numerics;
using Deblur.Kernels;

namespace Deblur.Restoration;

/// <summary>
/// Finds what the blur cannot have made: edges steeper than any that the kernel lets through, as a caption, a watermark or a lamp far
/// beyond white has. Deconvolving them would ring across the picture, so they count as unknown and are kept as they are.
/// </summary>
internal sealed class ImpossibleEdges
{
    private const float Margin = 1.6f;

    // In linear light a highlight is commonly a few times white.
    private const float LinearMargin = 3f;
    private const float LeastStep = 0.22f;
    private const float StepInNoise = 8;
    private const int Reach = 3;

    private readonly float _across, _down;

    public ImpossibleEdges(Kernel kernel, Light light, float noise)
    {
        // A step from black to white is blurred into a ramp whose slope is the kernel summed along the edge.
        using Plane weights = kernel.ToPlane(), turned = weights.Transposed();
        var margin = light == Light.Linear ? LinearMargin : Margin;
        (_across, _down) = (Limit(turned), Limit(weights));

        float Limit(Plane plane) =>
            Math.Max(LeastStep, margin * Enumerable.Range(0, plane.Height).Max(y => plane.Row(y).ToArray().Sum()) + StepInNoise * noise);
    }

    /// <summary>1 at and around the intrusions in a tile's brightness and 0 elsewhere, or null where there are none.</summary>
    public Plane? Find(Plane brightness)
    {
        using Plane steep = brightness.Like(), vertical = brightness.Like();
        Differences.Gradient(brightness, steep, vertical);
        vertical.Row(vertical.Height - 1).Clear();
        for (var y = 0; y < steep.Height; y++)
        {
            steep[steep.Width - 1, y] = 0;
        }

        Span<Vector<float>> dx = steep.Vectors, dy = vertical.Vectors;
        for (var i = 0; i < dx.Length; i++)
        {
            var impossible = Vector.GreaterThan<float>(Vector.Abs(dx[i]), new Vector<float>(_across))
                | Vector.GreaterThan<float>(Vector.Abs(dy[i]), new Vector<float>(_down));
            dx[i] = Vector<float>.One & impossible;
        }

        return steep.Max() > 0 ? steep.Dilate(Reach) : null;
    }
}
