using Deblur.Evidence;
using Deblur.Kernels;
using Deblur.Survey;

namespace Deblur.Search;

/// <summary>
/// Proposes a line or a disc as a starting kernel, from the <see cref="CepstralTroughs"/> in a view's cepstrum. Dense texture hides the
/// isolated edges that <see cref="KernelRefiner"/> needs, but makes these troughs clearer.
/// </summary>
internal static class CepstralProposal
{
    // The range of line lengths and disc diameters that is searched, in the view's pixels.
    private const int ShortestLag = 4, LongestLag = 15;

    // The depth that a single trough must exceed to propose a line, in standard deviations of chance.
    private const float LineDepth = 5f;

    // The depth that a ring must exceed to propose a disc, in the same unit: the sum of its depths over the square root of their number.
    private const float RingDepth = 6f;

    public static Plane? Propose(EstimationView view, int largestKernel)
    {
        var reach = Math.Min(LongestLag, Math.Min(largestKernel - 2, Math.Min(view.Fft.Width, view.Fft.Height) / 4));
        if (reach <= ShortestLag)
        {
            return null;
        }

        using var depths = CepstralTroughs.Of(view, reach);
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
}
