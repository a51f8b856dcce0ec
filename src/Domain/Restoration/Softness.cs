namespace Deblur.Restoration;

/// <summary>How the networks are told the user's <c>smoothing</c>. training/recipe/smoothing.py says what they make of it.</summary>
internal static class Softness
{
    /// <summary>From −1 for the crispest result to 1 for the softest, and 0 at a smoothing of 1.</summary>
    public static float Of(double smoothing) => (float)((smoothing * smoothing - 1) / (smoothing * smoothing + 1));
}
