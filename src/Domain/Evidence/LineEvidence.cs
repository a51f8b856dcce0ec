using Deblur.Kernels;
using Deblur.Survey;

namespace Deblur.Evidence;

/// <summary>
/// Tests whether part of a picture really has linear motion blur. Stripes and defocus also fit a line kernel better than no blur, but they
/// fit slightly different lines just as well. Real motion has spectral zeros that match one line only, and a trough in the cepstrum at that
/// line's end-to-end vector.
/// </summary>
internal static class LineEvidence
{
    // The number of alternative lines that are compared. Their end-to-end vectors lie on a circle round the tested one.
    private const int Neighbours = 8;

    // The smallest radius of that circle, in pixels.
    private const double LeastStep = 2.5;

    // The radius of that circle as a fraction of the line's length, where this is larger.
    private const double StepInLengths = 0.2;

    // A spectral score above this, in nats per frequency, is rejected as a synthetic pattern: a photograph's noise would not leave its
    // spectral zeros so empty.
    private const double MostGain = 0.8;

    /// <summary>
    /// The margin in spectral score between the line (dx, dy) and the best of its neighbours, times the square root of the view's area,
    /// since chance differences shrink by that factor. It is 0 if the cepstrum has no trough there, or the score is implausibly high.
    /// </summary>
    public static double Distinctness(double dx, double dy, EstimationView view, SpectralEvidence evidence)
    {
        using var line = KernelShapes.Line(dx, dy);
        var (gain, noise) = evidence.Fit(line);
        if (gain > MostGain || TroughAt(dx, dy, view) <= 0)
        {
            return 0;
        }

        var step = Math.Max(LeastStep, StepInLengths * double.Hypot(dx, dy));
        var rival = Enumerable.Range(0, Neighbours).Max(i =>
        {
            var (sin, cos) = Math.SinCos(Math.Tau * i / Neighbours);
            using var neighbour = KernelShapes.Line(dx + step * cos, dy + step * sin);
            return evidence.Gain(neighbour, noise);
        });
        return (gain - rival) * Math.Sqrt(view.Area);
    }

    private static double TroughAt(double dx, double dy, EstimationView view)
    {
        var reach = 2 + (int)Math.Max(Math.Abs(dx), Math.Abs(dy));
        using var depths = CepstralTroughs.Of(view, reach);
        using var around = depths.Crop(new Region(reach + (int)Math.Floor(dx), reach + (int)Math.Floor(dy), 2, 2));
        return around.Sum();
    }
}
