using Deblur.Search;

namespace Deblur.Proposals;

/// <summary>Straight motion that changes smoothly across the picture, if the map saw motion in most of it.</summary>
internal sealed class FlowProposer : IProposer
{
    // Of what has detail.
    private const double LeastMovedShare = 0.3;

    public Stages Stage => Stages.Flow;

    public IEnumerable<Estimate> Propose(Workbench bench, RunContext run)
    {
        if (bench.Map.MovedShare > LeastMovedShare && bench.Pyramid.ShorterSide >= 2 * PatchCepstra.PatchSide)
        {
            var (blur, depth) = FlowFit.Of(bench.Survey, bench.Map, run);
            var light = bench.Trails.FirstOrDefault()?.Best.Blur.Light ?? bench.Options.Light;
            if (Math.Max(blur.LargestKernel.Width, blur.LargestKernel.Height) <= bench.Window.Largest)
            {
                var measured = Measuring.Of(bench.Pyramid, blur, light, run);
                yield return measured with { Signs = measured.Signs with { Distinctness = depth } };
            }
        }
    }
}
