namespace Deblur.Methods.Auto;

/// <summary>Decides where a blur happened: its kernel explains the picture better in that light than in the other.</summary>
internal static class LightTest
{
    private const double Bias = 0.003;

    public static Light Decide(Pyramid pyramid, Plane kernel, double scale, Work work)
    {
        var size = Math.Max(kernel.Width, kernel.Height);
        var gains = work.Map([Light.Linear, Light.Stored], (light, _) => Score(light));
        var (linear, stored) = (gains[0], gains[1]);
        return linear > stored + Bias ? Light.Linear : Light.Stored;

        double Score(Light light)
        {
            using var view = pyramid.CloseView(scale, light, size);
            using var evidence = new SpectralEvidence(view);
            return evidence.Fit(kernel).Gain;
        }
    }
}
