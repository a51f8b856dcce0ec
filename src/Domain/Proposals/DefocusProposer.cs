using Deblur.Search;

namespace Deblur.Proposals;

/// <summary>A disc of its own at each place, if the map saw defocus at all.</summary>
internal sealed class DefocusProposer : IProposer
{
    // Of the blurred detail.
    private const float LeastDefocusShare = 0.2f;

    public Stages Stage => Stages.Defocus;

    public IEnumerable<Estimate> Propose(Workbench bench, RunContext run)
    {
        if (bench.Map.Kinds[(int)BlurKind.Defocus] > LeastDefocusShare && bench.Focus is { Blur.IsNone: false } focus)
        {
            var signs = Signs.OfDepth(focus.StepSpread) with { IsUnasked = !bench.Survey.IsFocusAskedFor(bench.Options) };
            yield return new Estimate(focus.Blur.In(Light.Linear), signs);
        }
    }
}
