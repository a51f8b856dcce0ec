using Deblur.Blurs;
using Deblur.Evidence;
using Deblur.Search;

namespace Deblur.Proposals;

/// <summary>
/// The path of a turning camera, which starts from the latest search for one kernel if that is the best so far. Its outline comes first,
/// and says whether the rest is worth the time.
/// </summary>
internal sealed class CameraProposer : IProposer
{
    // In spectral gain: an outline that explains the picture this much worse than one kernel shows no roll.
    private const double MostLag = 0.003;

    // An outline with more poses than this for each pixel of its kernels is a cloud that has taken on the scene's own softness.
    private const double MostCellsInPixels = 6;

    // In pixels at a corner: less roll than this is one kernel and noise.
    private const double LeastRoll = 0.8;

    // The shares of the progress at which the outline and the search end.
    private const double Outlined = 0.2, Searched = 0.5;

    public Stages Stage => Stages.Camera;

    public IEnumerable<Estimate> Propose(Workbench bench, RunContext run)
    {
        var (options, pyramid) = (bench.Options, bench.Pyramid);
        if (bench.TakeLeadingTrail() is not var (found, rival))
        {
            yield break;
        }

        // Most pictures with such a blur were blurred in linear light, but some store their values without the usual curve.
        var lens = Lens.Of(bench.Survey.Picture.Width, bench.Survey.Picture.Height, options.FocalLength);
        var search = new CameraSearch(pyramid, lens, rival.Blur.Light == Light.Linear ? Light.Linear : options.Light, found);
        var oneKernel = search.Outline(rival.Blur.Kernel, run.Part(0, Outlined));
        var (lead, insists) = (search.Merit.Fit - oneKernel.Fit, options.Blur == BlurModel.Varying);
        if (!insists && (lead < -MostLag || search.Path.Cloud.Count >= MostCellsInPixels * search.Path.KernelSize()))
        {
            yield break;
        }

        var path = search.Complete(run.Part(Outlined, Searched));
        var light = options.Light != Light.Auto ? options.Light
            : LightTest.Decide(pyramid, path.KernelAt, path.Scale, path.KernelSize(), run);
        using var views = pyramid.ViewGrid(path.Scale, light, path.KernelSize());
        path = PathRefiner.Improve(path, views, Schedule.PathPolish, run.Part(Searched, 1));
        if (insists || path.Roll > LeastRoll)
        {
            using var scorer = new ViewGridScorer(views, run);
            yield return new Estimate(path.ToBlur().In(light), Signs.Across(scorer, path.KernelAt) with { LeadOverOneKernel = lead });
        }
    }
}
