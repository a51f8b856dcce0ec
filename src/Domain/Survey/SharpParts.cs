using Deblur.Pixels;

namespace Deblur.Survey;

/// <summary>Searches the whole picture for sharp patches, which the window in which the blur was estimated may have missed.</summary>
internal static class SharpParts
{
    // The side of a patch, in pixels after downsampling.
    private const int PatchSide = 20;

    // The most patches along each axis.
    private const int MostPatchesAcross = 40;

    // Patches are downsampled by the whole factor that brings the blur's spread (its RMS radius) nearest to this many pixels.
    private const double ShrunkSpread = 2.5;

    // A patch is sharp if its finest detail, less the noise, exceeds this fraction of its mean absolute gradient.
    private const float LeastDetail = 0.05f;

    // Added to that gradient, so that a flat patch does not pass. In brightness, from 0 to 1.
    private const float LeastGradient = 0.01f;

    // The multiple of the noise level that is subtracted from a patch's detail.
    private const float NoiseMargin = 1.4f;

    // The quantile of the patches' detail that is taken as the noise level.
    private const double NoiseQuantile = 0.2;

    /// <summary>The share of the survey's area that is sharper than a blur of this spread allows.</summary>
    public static double Despite(PictureSurvey survey, double spread)
    {
        var area = survey.Area;
        var shrink = Math.Clamp((int)Math.Round(spread / ShrunkSpread), 1, Math.Min(area.Width, area.Height) / PatchSide);
        var patches = area.Grid(PatchSide * shrink, MostPatchesAcross).Select(patch => Measure(survey.Picture, patch, shrink)).ToArray();
        var noise = patches.Select(patch => patch.Detail).Order().ElementAt((int)(NoiseQuantile * patches.Length));
        return patches.Average(patch => patch.Detail - NoiseMargin * noise > LeastDetail * (patch.Gradient + LeastGradient) ? 1 : 0);
    }

    private static (float Detail, float Gradient) Measure(Picture picture, Region patch, int shrink)
    {
        using Plane brightness = picture.Brightness(patch, Light.Stored, shrink), unusable = picture.Unusable(patch, shrink);
        var sum = 0f;
        for (var y = 1; y < PatchSide - 1; y++)
        {
            for (var x = 1; x < PatchSide - 1; x++)
            {
                sum += Math.Abs(brightness[x + 1, y] - brightness[x - 1, y]) + Math.Abs(brightness[x, y + 1] - brightness[x, y - 1]);
            }
        }

        // The edge of a clipped area is sharp whatever the blur, so a patch with unusable pixels gets an infinite gradient and never
        // passes.
        return (NoiseLevel.Of(brightness), unusable.Max() > 0 ? float.PositiveInfinity : sum / (2 * (PatchSide - 2) * (PatchSide - 2)));
    }
}
