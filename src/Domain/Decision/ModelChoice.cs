using Deblur.Evidence;
using Deblur.Search;

namespace Deblur.Decision;

/// <summary>Chooses among one kernel, a blurred part and a camera's path. The simpler stands unless the picture speaks against it.</summary>
internal static class ModelChoice
{
    // A path must explain the mosaic this much better than one kernel: at a coarse scale to be followed up, and in the end to win.
    // A kernel that is not trusted need only be matched.
    private const double PromisingLead = 0.003;
    private const double WinningLead = 0.012;

    // A sharp picture gives less spectral gain than this.
    private const double LeastGain = 0.02;

    // An outline with more poses than this for each pixel of its kernels is a cloud that has taken on the scene's own softness.
    private const double MostCellsInPixels = 6;

    // Less roll than this, in pixels at a corner, is one kernel and noise.
    private const double LeastRoll = 0.8;

    // Under this evidence, the rest of a picture is plainly sharper than a part's blur allows.
    private const double SharpRest = -0.45;

    // A rest that is mostly plain has little evidence, and will do if the line is beyond doubt.
    private const double PlainRest = -0.12, CertainPart = 0.99;

    private const double KeptHandedness = 0.8;
    private const double StubRatio = 2;

    /// <summary>A followed subject leaves most of the picture streaked, so even a sure line may not be the whole story.</summary>
    public static bool LeavesRoomForPart(Estimate uniform) => !uniform.Confidence.IsSure || uniform.Blur.Kernel.Kind == KernelKind.Line;

    public static bool PrefersPart(Estimate part) =>
        part.Confidence.IsTrusted && part.Part!.RestEvidence < (part.Confidence.Value > CertainPart ? PlainRest : SharpRest);

    /// <summary>Among lamps the search often ends at a small blob, which fits well enough and removes nothing.</summary>
    public static bool PrefersStreak(Estimate streak, Estimate searched) =>
        streak.Confidence.IsTrusted && (!searched.Confidence.IsTrusted
            || (streak.Confidence.Value > searched.Confidence.Value && streak.Blur.Kernel.Size > StubRatio * searched.Blur.Kernel.Size));

    public static bool IsPromising(CameraPath outline, Merit path, Merit kernel, Confidence inKernel) =>
        path.Fit - kernel.Fit > (inKernel.IsTrusted ? PromisingLead : -PromisingLead) && path.Spectral > LeastGain
        && outline.Cloud.Count < MostCellsInPixels * outline.KernelSize();

    public static bool ExplainsMore(Merit path, double roll, Merit kernel, Confidence inKernel) =>
        path.Fit - kernel.Fit > (inKernel.IsTrusted ? WinningLead : -PromisingLead) && roll > LeastRoll;

    /// <summary>A path can also fit better by mimicking a background that is out of focus, but that has no direction, and it loses its own.</summary>
    public static bool Displaces(Confidence path, Confidence kernel) =>
        !kernel.IsTrusted || (path.IsTrusted && (!kernel.IsLikely || path.Handedness > KeptHandedness * kernel.Handedness));
}
