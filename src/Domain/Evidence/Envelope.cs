namespace Deblur.Evidence;

/// <summary>Smooths a power spectrum by keeping only the short lags of its autocorrelation (Blackman and Tukey 1958).</summary>
internal static class Envelope
{
    // Standard deviation of the Gaussian lag window, in pixels. A smaller one gives a smoother spectrum.
    private const float LagSigma = 3f;

    public static void Smooth(Plane response, Fft fft)
    {
        var reach = Math.Min((int)(3 * LagSigma), Math.Min(fft.Width, fft.Height) / 2 - 1);
        using Plane correlation = fft.NewPlane(), lags = Plane.Zeros(2 * reach + 1, 2 * reach + 1);
        using var window = Plane.From(lags.Width, lags.Height, (x, y) =>
            MathF.Exp(-((x - reach) * (x - reach) + (y - reach) * (y - reach)) / (2 * LagSigma * LagSigma)));
        fft.InverseOfResponse(response, correlation);
        lags.TakeFromOrigin(correlation);
        lags.Multiply(window);
        using var smooth = fft.Transfer(lags);
        smooth.Re.Values.CopyTo(response.Values);
    }
}
