using Deblur.Blurs;

namespace Deblur.Decision;

/// <summary>A method's best guess at the blur and its light, which may be a point, and whether it advises removing it.</summary>
internal sealed record Finding(BlurField Blur, double Confidence, Outcome Advice = Outcome.Deblurred)
{
    public IReadOnlyList<Notice> Notices { get; init; } = [];

    public double? SpectralSharpness { get; init; }

    /// <summary>Whether nothing could be measured, so that there is not even a guess.</summary>
    public bool IsBlind { get; private init; }

    public static Finding Blind(Light light, Notice reason) =>
        NoBlur(light, Outcome.Uncertain, reason) with { IsBlind = true };

    public static Finding NoBlur(Light light, Outcome advice, Notice reason) =>
        new(new UniformBlur(Kernel.Point).In(light == Light.Auto ? Light.Stored : light), Confidence: 0, advice) { Notices = [reason] };
}
