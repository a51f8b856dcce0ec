using Deblur.Kernels;
using Deblur.Survey;

namespace Deblur.Evidence;

/// <summary>
/// Whether a part of a picture really moved along a line. Stripes, and what is out of focus, also fit a line better than no blur, but
/// they fit its neighbours as well. Motion has zeros that suit one line alone, and a trough in the cepstrum at that line.
/// </summary>
internal static class LineEvidence
{
    private const int Neighbours = 8;
    private const double LeastStep = 2.5, StepInLengths = 0.2;

    // Drawn patterns have emptier spectra than any photograph's noise allows.
    private const double MostGain = 0.8;

    /// <summary>The line's lead over the best of its neighbours, against what chance gives in a view of this area.</summary>
    public static double Distinctness(double dx, double dy, ScaledWindow view, SpectralEvidence evidence)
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

    private static double TroughAt(double dx, double dy, ScaledWindow view)
    {
        var reach = 2 + (int)Math.Max(Math.Abs(dx), Math.Abs(dy));
        using var depths = Troughs.Of(view, reach);
        using var around = depths.Crop(new Region(reach + (int)Math.Floor(dx), reach + (int)Math.Floor(dy), 2, 2));
        return around.Sum();
    }
}
