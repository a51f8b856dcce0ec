using Deblur.Blurs;
using Deblur.Evidence;
using Deblur.Search;

namespace Deblur.Proposals;

/// <summary>
/// The path of a turning camera, which starts from the best search for one kernel so far. Its outline comes first, and says whether the
/// rest is worth the time.
/// </summary>
/// <param name="isDeep">With learned rounds, which find long paths that plain ones miss, and can spoil short ones.</param>
internal sealed class CameraProposer(bool isDeep) : IProposer
{
    // In spectral gain. A path has more weights than one kernel, so an outline that leads it by less than this shows no roll.
    private const double LeastLead = 0.004;

    // In pixels at a corner: less roll than this is one kernel and noise.
    private const double LeastRoll = 0.8;

    // The shares of the progress at which the outline and the search end.
    private const double Outlined = 0.2, Searched = 0.5;

    public Stages Stage => Stages.Camera;

    public IEnumerable<Estimate> Propose(Workbench bench, RunContext run)
    {
        var (options, pyramid) = (bench.Options, bench.Pyramid);
        if (bench.Leader is not var (found, rival) || bench.Leader == bench.WithoutRoll || bench.HasCameraPath)
        {
            yield break;
        }

        // Most pictures with such a blur were blurred in linear light, but some store their values without the usual curve. Only a
        // path can show that: a disc that was fitted to a turn says nothing of the light.
        var lens = Lens.Of(bench.Survey.Picture.Width, bench.Survey.Picture.Height, options.FocalLength);
        var mayBeStored = rival.Blur is { Light: Light.Stored, Kernel.IsPath: true };
        var searchLight = mayBeStored || options.Light != Light.Auto ? options.Light : Light.Linear;
        var (searching, polish) = isDeep ? (Schedule.DeepPathSearch, Schedule.DeepPathPolish) : (Schedule.PathSearch, Schedule.PathPolish);
        var search = new CameraSearch(pyramid, lens, searchLight, searching, found, StraightTurn.Of(bench.Map, lens));
        var oneKernel = search.Outline(rival.Blur.Kernel, run.Part(0, Outlined));
        var (lead, insists) = (search.Merit.Fit - oneKernel.Fit, options.Blur == BlurModel.Varying);
        if (!insists && lead < LeastLead)
        {
            bench.WithoutRoll = bench.Leader;
            yield break;
        }

        var path = search.Complete(run.Part(Outlined, Searched));
        var light = options.Light != Light.Auto ? options.Light
            : LightTest.Decide(pyramid, path.KernelAt, path.Scale, path.KernelSize(), run);
        using var views = pyramid.ViewGrid(path.Scale, light, path.KernelSize());
        path = PathRefiner.Improve(path, views, polish, run.Part(Searched, 1));
        if (insists || path.Roll > LeastRoll)
        {
            bench.HasCameraPath = true;
            using var scorer = new ViewGridScorer(views, run);
            yield return new Estimate(path.ToBlur().In(light), Signs.Across(scorer, path.KernelAt) with { LeadOverOneKernel = lead });
        }
    }
}
