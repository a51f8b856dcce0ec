namespace Deblur.Methods.Auto;

/// <summary>Decides where a blur happened: its kernel explains the picture better in that light than in the other.</summary>
internal static class LightTest
{
    private const int ViewSide = 384;
    private const int ViewSideInKernels = 5;
    private const double Bias = 0.003;

    public static Light Decide(Pyramid pyramid, Plane kernel)
    {
        var size = Math.Max(kernel.Width, kernel.Height);
        double linear = Score(Light.Linear), stored = Score(Light.Stored);
        return linear > stored + Bias ? Light.Linear : Light.Stored;

        double Score(Light light)
        {
            using var view = pyramid.View(1, light, Math.Max(ViewSide, ViewSideInKernels * size), size);
            using var evidence = new SpectralEvidence(view);
            return evidence.Fit(kernel).Gain;
        }
    }
}
