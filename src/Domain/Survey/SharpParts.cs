using Deblur.Pixels;

namespace Deblur.Survey;

/// <summary>Looks all over a picture for parts with fine detail, which the window that the blur was measured in may have missed.</summary>
internal static class SharpParts
{
    private const int PatchSide = 20;
    private const int MostPatchesAcross = 40;

    // They are looked for at the scale where the blur spreads this many pixels.
    private const double ShrunkSpread = 2.5;

    // A patch is sharp if its finest detail, beyond the noise, is at least this share of its gradients.
    private const float LeastDetail = 0.05f;
    private const float LeastGradient = 0.01f;
    private const float NoiseMargin = 1.4f;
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

        // The edge of a clipped part is sharp whatever the blur.
        return (NoiseLevel.Of(brightness), unusable.Max() > 0 ? float.PositiveInfinity : sum / (2 * (PatchSide - 2) * (PatchSide - 2)));
    }
}
