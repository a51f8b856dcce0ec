using System.Numerics;
using Deblur.Survey;

namespace Deblur.Evidence;

/// <summary>
/// The negated cepstrum (Cannon 1976). Motion leaves a trough in it at the vector between its ends, and defocus a ring at its diameter.
/// </summary>
internal static class Troughs
{
    private const float NoiseFloor = 0.5f;

    // The deviation of the logarithm of a periodogram, and a little for the fading of a view.
    private const float ChanceDeviation = 1.5f;

    /// <summary>A view's, up to a lag each way, in standard deviations of what chance would give.</summary>
    public static Plane Of(ScaledWindow view, int reach) =>
        Of(view.Fft, view.Power, NoiseFloor * view.Noise * view.Noise, view.Seen.Width * view.Seen.Height, reach);

    /// <summary>The same from the power spectrum of so many pixels, in which nothing counts as under the floor.</summary>
    public static Plane Of(Fft fft, Plane power, float floor, int pixels, int reach)
    {
        using Plane logs = power.Clone(), cepstrum = fft.NewPlane();
        foreach (ref var value in logs.Vectors)
        {
            value = Vector.Log(value + new Vector<float>(floor));
        }

        fft.InverseOfResponse(logs, cepstrum);
        var depths = Plane.Zeros(2 * reach + 1, 2 * reach + 1);
        depths.TakeFromOrigin(cepstrum);
        depths.Scale(-MathF.Sqrt(pixels) / ChanceDeviation);
        return depths;
    }
}
