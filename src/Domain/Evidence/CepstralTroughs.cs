using System.Numerics;
using Deblur.Survey;

namespace Deblur.Evidence;

/// <summary>
/// The negated cepstrum (Cannon 1976), in which troughs are positive. Linear motion leaves a trough at its end-to-end vector, and defocus a
/// ring whose radius is the disc's diameter.
/// </summary>
internal static class CepstralTroughs
{
    // Added to the power spectrum before its logarithm is taken, as a multiple of the noise's variance.
    private const float NoiseFloor = 0.5f;

    // The standard deviation of a log periodogram (π/√6, or 1.28), raised a little to allow for the view's taper.
    private const float ChanceDeviation = 1.5f;

    /// <summary>
    /// A view's trough depths for lags of up to <paramref name="reach"/> pixels each way, with lag 0 at the centre. The unit is the
    /// standard deviation that chance alone would give.
    /// </summary>
    public static Plane Of(EstimationView view, int reach) =>
        Of(view.Fft, view.Power, NoiseFloor * view.Noise * view.Noise, view.Seen.Width * view.Seen.Height, reach);

    /// <summary>
    /// The same from a power spectrum that was measured over <paramref name="pixels"/> pixels. <paramref name="floor"/> is added to the
    /// power before the logarithm.
    /// </summary>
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
