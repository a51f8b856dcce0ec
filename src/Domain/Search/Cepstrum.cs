using System.Numerics;
using Deblur.Kernels;
using Deblur.Survey;

namespace Deblur.Search;

/// <summary>
/// Proposes starting kernels from the ripples in a view's spectrum. Motion leaves a trough in the cepstrum at the vector between its ends,
/// and defocus a ring at its diameter. Texture, which hides the edges that alternation needs, only makes them clearer.
/// </summary>
internal static class Cepstrum
{
    private const int ShortestLag = 4, LongestLag = 15;
    private const float LineDepth = 5f;
    private const float RingDepth = 6f;
    private const float NoiseFloor = 0.5f;

    public static Plane? Propose(ScaledWindow view, int largestKernel)
    {
        var reach = Math.Min(LongestLag, Math.Min(largestKernel - 2, Math.Min(view.Fft.Width, view.Fft.Height) / 4));
        if (reach <= ShortestLag)
        {
            return null;
        }

        using var depths = Depths(view, reach);
        var lags = Enumerable.Range(0, depths.Length / 2)
            .Select(i => (X: i % depths.Width - reach, Y: i / depths.Width - reach, Depth: depths.Values[i]))
            .Where(lag => Math.Round(double.Hypot(lag.X, lag.Y)) is var distance && distance >= ShortestLag && distance <= reach)
            .ToArray();
        var trough = lags.MaxBy(lag => lag.Depth);
        var ring = lags.GroupBy(lag => Math.Round(double.Hypot(lag.X, lag.Y)))
            .Select(circle => (Diameter: circle.Key, Depth: circle.Sum(lag => lag.Depth) / Math.Sqrt(circle.Count())))
            .MaxBy(circle => circle.Depth);
        return trough.Depth > LineDepth && trough.Depth >= ring.Depth ? KernelShapes.Line(trough.X, trough.Y)
            : ring.Depth > RingDepth ? KernelShapes.Disc(ring.Diameter / 2)
            : null;
    }

    // The negated cepstrum, in standard deviations of what chance would give.
    private static Plane Depths(ScaledWindow view, int reach)
    {
        using var logs = view.Power.Clone();
        foreach (ref var value in logs.Vectors)
        {
            value = Vector.Log(value + new Vector<float>(NoiseFloor * view.Noise * view.Noise));
        }

        using var cepstrum = view.Fft.NewPlane();
        view.Fft.InverseOfResponse(logs, cepstrum);
        var depths = Plane.Uninitialised(2 * reach + 1, 2 * reach + 1);
        depths.TakeFromOrigin(cepstrum);
        depths.Scale(-MathF.Sqrt(view.Seen.Width * view.Seen.Height) / 1.5f);
        return depths;
    }
}
