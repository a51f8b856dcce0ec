namespace Deblur.Methods;

/// <summary>Finds a picture's blur.</summary>
internal interface IMethod
{
    MethodInfo Info { get; }

    /// <summary>The options have been checked, and the picture or region is large enough to measure.</summary>
    Finding Find(Subject subject, DeblurOptions options, Work work);
}

/// <summary>A method's best guess at the blur, if it has one, and whether it advises removing it.</summary>
internal sealed record Finding(Kernel? Kernel, Light Light, double Confidence, Outcome Advice = Outcome.Deblurred)
{
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public double? SpectralSharpness { get; init; }
}
