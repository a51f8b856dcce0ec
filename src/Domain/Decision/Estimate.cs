namespace Deblur.Decision;

/// <summary>A finished kernel, its light, and what speaks for it.</summary>
internal sealed record Estimate(Kernel Kernel, Light Light, Confidence Confidence);
