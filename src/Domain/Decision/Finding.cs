namespace Deblur.Decision;

/// <summary>A method's best guess at the blur, if it has one, and whether it advises removing it.</summary>
internal sealed record Finding(Kernel? Kernel, Light Light, double Confidence, Outcome Advice = Outcome.Deblurred)
{
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public double? SpectralSharpness { get; init; }
}
