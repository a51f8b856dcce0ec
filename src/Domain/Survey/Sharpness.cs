namespace Deblur.Survey;

/// <summary>
/// The share of the gradients' energy that a slight further blur takes away: much of a sharp edge's, little of a soft one's.
/// </summary>
internal static class Sharpness
{
    // The first blur keeps noise from counting as detail.
    private const float FineSigma = 0.7f, CoarseSigma = 2f;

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
