namespace Deblur.Methods.Auto;

/// <summary>Decides where a blur happened: its kernel explains the picture better in that light than in the other.</summary>
internal static class LightTest
{
    private const int ViewSide = 288;
    private const int ViewSideInKernels = 5;
    private const double Bias = 0;

    public static Light Decide(Pyramid pyramid, Plane kernel)
    {
        var size = Math.Max(kernel.Width, kernel.Height);
        Merit linear = Score(Light.Linear), stored = Score(Light.Stored);
        return linear.Total > stored.Total + Bias ? Light.Linear : Light.Stored;

        Merit Score(Light light)
        {
            using var view = pyramid.View(1, light, Math.Max(ViewSide, ViewSideInKernels * size), size);
            using var judge = new Judge(view);
            return judge.Score(kernel);
        }
    }
}
