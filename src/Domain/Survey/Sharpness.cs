namespace Deblur.Survey;

/// <summary>
/// A no-reference measure of sharpness, from 0 to 1: the fraction of the gradient energy that a slight further blur removes. A sharp edge
/// loses much of its energy, and a soft one little.
/// </summary>
internal static class Sharpness
{
    // The σ, in pixels, of the Gaussian applied for the baseline measurement. It keeps noise from counting as detail.
    private const float FineSigma = 0.7f;

    // The σ, in pixels, of the stronger Gaussian that is compared with it.
    private const float CoarseSigma = 2f;

    public static double Of(Plane plane)
    {
        var fine = GradientEnergy(plane, FineSigma);
        return fine < 1e-10 * plane.Length ? 0 : Math.Clamp(1 - GradientEnergy(plane, CoarseSigma) / fine, 0, 1);
    }

    private static double GradientEnergy(Plane plane, float sigma)
    {
        using Plane smooth = plane.Gaussian(sigma), dx = plane.Like(), dy = plane.Like();
        Differences.GradientInside(smooth, dx, dy);
        return dx.Dot(dx) + dy.Dot(dy);
    }
}
