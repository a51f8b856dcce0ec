using Deblur.Blurs;

namespace Deblur.Proposals;

/// <summary>A finished blur in its light, and what speaks for it.</summary>
internal sealed record Estimate(BlurField Blur, Signs Signs)
{
    public Estimate(Kernel kernel, Light light, Signs signs)
        : this(new UniformBlur(kernel).In(light), signs)
    {
    }
}
