namespace Deblur.Methods.Auto;

/// <summary>Decides where a blur happened: its kernel explains the picture better in that light than in the other.</summary>
internal static class LightTest
{
    // Stored values are the gentler mistake, so they win a tie.
    private const double Bias = 0.003;

    public static Light Decide(Pyramid pyramid, Plane kernel, double scale, Work work)
    {
        var size = Math.Max(kernel.Width, kernel.Height);
        var (linear, stored) = work.Both(() => Score(Light.Linear), () => Score(Light.Stored));
        return linear > stored + Bias ? Light.Linear : Light.Stored;

        double Score(Light light)
        {
            using var view = pyramid.CloseView(scale, light, size);
            using var evidence = new SpectralEvidence(view);
            return evidence.Fit(kernel).Gain;
        }
    }
}
