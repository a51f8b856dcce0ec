using Deblur.Search;

namespace Deblur.Proposals;

/// <summary>A disc of its own at each place, if the map saw defocus at all.</summary>
internal sealed class DefocusProposer : IProposer
{
    // Of the blurred detail.
    private const float LeastDefocusShare = 0.2f;

    public Stages Stage => Stages.Defocus;

    public IEnumerable<Estimate> Propose(Workbench bench, RunContext run) =>
        bench.Map.Kinds[(int)BlurKind.Defocus] > LeastDefocusShare && bench.Focus is { Blur.IsNone: false } focus
            ? [new Estimate(focus.Blur.In(Light.Linear), Signs.OfDepth(focus.StepSpread) with { IsUnasked = IsUnasked(bench) })]
            : [];

    private static bool IsUnasked(Workbench bench) => !bench.Survey.IsFocusAskedFor(bench.Options);
}
