using Deblur.Evidence;
using Deblur.Survey;

namespace Deblur.Decision;

/// <summary>Decides where a blur happened: its kernel explains the picture better in that light than in the other.</summary>
internal static class LightTest
{
    // Stored values are the gentler mistake, so they win a tie.
    private const double Bias = 0.003;

    public static Light Decide(Pyramid pyramid, Plane kernel, double scale, RunContext run)
    {
        var size = Math.Max(kernel.Width, kernel.Height);
        var (linear, stored) = run.Both(() => Score(Light.Linear), () => Score(Light.Stored));

        // The spectrum alone can favour linear light for the way it hides the noise in shadows, so the phase may overrule it.
        var lead = linear.Spectral - stored.Spectral;
        return lead > Bias && lead > stored.Phase - linear.Phase ? Light.Linear : Light.Stored;

        Merit Score(Light light)
        {
            using var view = pyramid.CloseView(scale, light, size);
            using var scorer = new KernelScorer(view, run);
            return scorer.Score(kernel);
        }
    }
}
