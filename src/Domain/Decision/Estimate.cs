using Deblur.Blurs;
using Deblur.Search;

namespace Deblur.Decision;

/// <summary>A finished blur in its light, and what speaks for it.</summary>
internal sealed record Estimate(BlurField Blur, Signs Signs)
{
    public Estimate(Kernel kernel, Light light, Signs signs)
        : this(new UniformBlur(kernel).In(light), signs)
    {
    }

    /// <summary>What was measured of the part that it is confined to, if any.</summary>
    public BlurredPart? Part { get; init; }
}
