using Deblur.Evidence;
using Deblur.Search;
using Deblur.Survey;

namespace Deblur.Proposals;

/// <summary>
/// Decides where a blur happened: its kernel explains the picture better in that light, and its edges are bent away from the other.
/// </summary>
internal static class LightTest
{
    // Stored values are the gentler mistake, so they win a tie.
    private const double Bias = 0.003;

    // A rough path fits stored values best whatever the truth, and few pictures but photographs have one.
    private const double PathBias = -0.03;

    public static Light Decide(Pyramid pyramid, Plane kernel, double scale, RunContext run)
    {
        var size = Math.Max(kernel.Width, kernel.Height);
        return Decide(
            light =>
            {
                using var view = pyramid.CloseView(scale, light, size);
                return Evidence(view, kernel, light, run);
            },
            Bias,
            run);
    }

    public static Light Decide(Pyramid pyramid, KernelSource kernelAt, double scale, int size, RunContext run) => Decide(
        light =>
        {
            using var views = pyramid.ViewGrid(scale, light, size);
            return views.Mean(views.Each(kernelAt, (kernel, view) => Evidence(view, kernel, light, run), run), value => value);
        },
        PathBias,
        run);

    private static Light Decide(Func<Light, double> evidence, double bias, RunContext run)
    {
        var values = run.Map([Light.Linear, Light.Stored, Light.Auto], (light, _) => evidence(light));
        return values[0] - values[1] + values[2] > bias ? Light.Linear : Light.Stored;
    }

    // Halfway between the two lights, the bend of the edges says on which side the truth lies. The spectrum alone is misled by the
    // noise that linear light hides in shadows, and by a soft background.
    private static double Evidence(EstimationView view, Plane kernel, Light light, RunContext run)
    {
        if (light == Light.Auto)
        {
            return ToneCurveTest.Of(view, kernel);
        }

        using var scorer = new KernelScorer(view, run);
        var merit = scorer.Score(kernel);
        return merit.Spectral + merit.Phase;
    }
}
