using Deblur.Evidence;
using Deblur.Kernels;
using Deblur.Search;

namespace Deblur.Proposals;

/// <summary>
/// One disc for everything, with about the radius that the focus network reads. A search fits a disc only to a kernel that resembles one.
/// In a wide defocus it can end at a small blob instead, and then offers nothing but a Gaussian.
/// </summary>
internal sealed class DiscProposer : IProposer
{
    public Stages Stage => Stages.Shapes;

    public IEnumerable<Estimate> Propose(Workbench bench, RunContext run)
    {
        if (bench.Survey.Check.Kind != BlurKind.Defocus || bench.Leader?.Best is not { Blur.Kernel.Kind: KernelKind.Gaussian } gaussian
            || bench.Focus.Blur.IsNone)
        {
            return [];
        }

        using var rough = bench.Focus.Blur.Kernel.ToPlane();
        var light = bench.Options.Light != Light.Auto ? bench.Options.Light : LightTest.Decide(bench.Pyramid, rough, 1, run);
        using var view = bench.Pyramid.PolishView(1, light, rough.Width);
        using var scorer = new KernelScorer(view, run);
        var shapes = new ShapeFit(view, scorer, run).Near(rough, null);
        try
        {
            // Where the Gaussian explains the spectrum better, it lacks a disc's zeros.
            if (shapes.Find(shape => shape.Kind == KernelKind.Defocus && shape.Merit.Spectral > gaussian.Signs.Spectral) is not { } disc)
            {
                return [];
            }

            // It comes after the search's winner, and is the picture's own defocus.
            var signs = Signs.Of(disc) with { Rank = 1, DiscLikeness = 1, DiscSpread = bench.Focus.StepSpread };
            return [new Estimate(disc.Kernel.Finish(), light, signs)];
        }
        finally
        {
            shapes.ForEach(shape => shape.Dispose());
        }
    }
}
