using Deblur.Search;

namespace Deblur.Proposals;

/// <summary>
/// The best kernel again, in linear light. A phone's tone curve misleads the test of the light, and always away from that.
/// </summary>
internal sealed class OtherLightProposer : IProposer
{
    public Stages Stage => Stages.Light;

    /// <summary>None unless the test chose stored values for a path. <see cref="DefocusProposer"/> offers discs in linear light.</summary>
    public static IEnumerable<Estimate> For(Estimate estimate, DeblurOptions options) =>
        options.Light == Light.Auto && estimate.Blur is { Light: Light.Stored, Kernel.IsPath: true }
            ? [new Estimate(estimate.Blur.In(Light.Linear), estimate.Signs with { IsAgainstLightTest = true })]
            : [];

    public IEnumerable<Estimate> Propose(Workbench bench, RunContext run) =>
        bench.Leader is { } trail ? For(trail.Best, bench.Options) : [];
}
