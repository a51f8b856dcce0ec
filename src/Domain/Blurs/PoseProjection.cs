using System.Numerics;

namespace Deblur.Blurs;

/// <summary>
/// The linear map from the weights of a camera's poses to the kernel at one place, which each pose shifts in its own way.
/// </summary>
internal sealed class PoseProjection
{
    private readonly (int Index, float Across, float Down)[] _taps;

    public PoseProjection(Vector2[] shifts)
    {
        var most = new Vector2(Kernel.MaxSize / 2 - 1);
        var reach = Vector2.Min(most, shifts.Aggregate(Vector2.Zero, (far, shift) => Vector2.Max(far, Vector2.Abs(shift))));
        (Width, Height) = (2 * (int)reach.X + 3, 2 * (int)reach.Y + 3);
        _taps = Array.ConvertAll(shifts, shift =>
        {
            var within = Vector2.Clamp(shift, -reach, reach);
            int x = (int)MathF.Floor(within.X), y = (int)MathF.Floor(within.Y);
            return ((y + Height / 2) * Width + x + Width / 2, within.X - x, within.Y - y);
        });
    }

    public int Width { get; }

    public int Height { get; }

    /// <summary>Each pose shares its weight among the four pixels round its shift.</summary>
    public Plane KernelOf(ReadOnlySpan<float> weights)
    {
        var kernel = Plane.Zeros(Width, Height);
        var values = kernel.Values;
        for (var i = 0; i < _taps.Length; i++)
        {
            if (weights[i] != 0)
            {
                var (at, across, down) = _taps[i];
                float lower = weights[i] * down, upper = weights[i] - lower;
                values[at] += upper - upper * across;
                values[at + 1] += upper * across;
                values[at + Width] += lower - lower * across;
                values[at + Width + 1] += lower * across;
            }
        }

        return kernel;
    }

    /// <summary>Adds the adjoint of <see cref="KernelOf"/>, times a factor, to each pose's sum.</summary>
    public void Gather(Plane kernel, float factor, Span<float> sums)
    {
        var values = kernel.Values;
        for (var i = 0; i < _taps.Length; i++)
        {
            var (at, across, down) = _taps[i];
            var upper = float.Lerp(values[at], values[at + 1], across);
            sums[i] += factor * float.Lerp(upper, float.Lerp(values[at + Width], values[at + Width + 1], across), down);
        }
    }
}
