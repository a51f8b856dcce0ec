using Deblur.Kernels;

namespace Deblur.Methods.Auto;

/// <summary>Decides whether to leave a picture alone, and says why.</summary>
internal static class Verdict
{
    private const double LeastConfidence = 0.5;

    // No lens resolves single pixels of a large picture. A blur that spreads less than this share of its side is not worth the risk.
    private const double LeastSpreadShare = 0.0007;

    // Sharp parts are looked for at the scale where a round blur spreads this many pixels.
    private const double SpreadForSharpParts = 2.5;
    private const double SubjectShare = 0.04;

    // Where no blur was found, a picture is called sharp if its sharpness, less any evidence of blur, is over this.
    private const double SharpEnough = 0.64;

    private const string TryThis = "Try a region around the part that matters, or a kernel size; or use 'always' to restore with the best guess.";

    public static Finding On(Subject subject, Kernel kernel, Light light, Confidence confidence, bool always)
    {
        var (advice, reason) = Advise(subject, kernel, confidence);
        var warning = always ? $"{reason} It was restored with the best guess all the same." : $"{reason} It is unchanged. {TryThis}";
        return new Finding(kernel, light, confidence.Value, advice) { Warnings = reason is null ? [] : [warning] };
    }

    private static (Outcome Advice, string? Reason) Advise(Subject subject, Kernel kernel, Confidence confidence)
    {
        using var weights = kernel.ToPlane();
        var spread = KernelMoments.Of(weights).Spread;
        var side = Math.Max(subject.Area.Width, subject.Area.Height);
        if (confidence.Value < LeastConfidence)
        {
            return subject.Sharpness - confidence.Spectral > SharpEnough
                ? (Outcome.AlreadySharp, "The picture is already sharp.")
                : (Outcome.Uncertain, "No one blur explains the picture well enough to be removed safely.");
        }

        if (spread < LeastSpreadShare * side)
        {
            return (Outcome.AlreadySharp, "The picture is already as sharp as one of its size usually is.");
        }

        // Shake blurs everything, but a lens can hold one thing in focus and let the rest go.
        return kernel.Kind is KernelKind.Defocus or KernelKind.Gaussian
            && SharpParts.Share(subject, (int)Math.Round(spread / SpreadForSharpParts)) > SubjectShare
            ? (Outcome.AlreadySharp, "A part of the picture is in focus, so the softness of the rest is probably meant.")
            : (Outcome.Deblurred, null);
    }
}
