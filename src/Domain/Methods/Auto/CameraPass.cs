using Deblur.Blurs;
using Deblur.Decision;
using Deblur.Evidence;
using Deblur.Search;
using Deblur.Survey;

namespace Deblur.Methods.Auto;

/// <summary>Search, light and polish for a turning camera. Its outline comes first, and says whether the rest is worth the time.</summary>
internal sealed class CameraPass
{
    // An outline is worth finishing if it explains the mosaic this much better than a trusted kernel, or nearly as well as another.
    // With the second lead, it comes before any further search for one kernel, and with the third, that kernel is wrong in places.
    private const double PromisingLead = 0.003, DecisiveLead = 0.02, DamningLead = 0.1;

    // A sharp picture gives less spectral gain than this.
    private const double LeastGain = 0.02;

    // An outline with more poses than this for each pixel of its kernels is a cloud that has taken on the scene's own softness.
    private const double MostCellsInPixels = 6;

    // Less roll than this, in pixels at a corner, is one kernel and noise.
    private const double LeastRoll = 0.8;

    // Roll leaves a small blob at the centre. A larger one is the softness of a lens or of the scene, and no path.
    private const int MostBlobSize = 9;

    private const double Searched = 0.4;

    private readonly Pyramid _pyramid;
    private readonly DeblurOptions _options;
    private readonly CameraSearch _search;
    private readonly double _lead;

    /// <summary>Makes the outline.</summary>
    public CameraPass(Pyramid pyramid, Lens lens, DeblurOptions options, SearchResult found, Contest contest, RunContext run)
    {
        (_pyramid, _options) = (pyramid, options);

        // Most pictures with such a blur were blurred in linear light, but some store their values without the usual curve.
        Light[] lights = options.Light != Light.Auto ? [options.Light]
            : contest.Forecast.IsTrusted ? [contest.Leader.Blur.Light]
            : [Light.Linear, Light.Auto];
        (_search, _lead) = lights.Select(Outline).MaxBy(outline => IsCloud(outline.Search) ? double.MinValue : outline.Lead);

        (CameraSearch Search, double Lead) Outline(Light light)
        {
            var search = new CameraSearch(pyramid, lens, light, found);
            var rival = search.Outline(contest.Leader.Blur.Kernel, briefly: contest.IsSureOfOneKernel && !Insists, run);
            return (search, search.Merit.Fit - rival.Fit);
        }
    }

    public bool IsDecisive => Leads(DecisiveLead);

    public bool RefutesOneKernel => Leads(DamningLead);

    private bool Insists => _options.Blur == BlurModel.Varying;

    public bool IsPromisingAgainst(Forecast rival) => Insists || Leads(rival.IsTrusted ? PromisingLead : -PromisingLead);

    public Estimate? Finish(RunContext run)
    {
        var path = _search.Complete(run.Part(0, Searched));
        var light = _options.Light != Light.Auto ? _options.Light
            : LightTest.Decide(_pyramid, path.KernelAt, path.Scale, path.KernelSize(), run);
        using var mosaic = _pyramid.Mosaic(path.Scale, light, path.KernelSize());
        path = PathRefiner.Improve(path, mosaic, Schedule.PathPolish, run.Part(Searched, 1));
        var blur = path.ToBlur().In(light);
        if (!Insists && (path.Roll <= LeastRoll || blur.Kernel is { Kind: KernelKind.Gaussian, Size: > MostBlobSize }))
        {
            return null;
        }

        using var scorer = new MosaicScorer(mosaic, run);
        return new Estimate(blur, Signs.Across(scorer, path.KernelAt));
    }

    private static bool IsCloud(CameraSearch search) => search.Path.Cloud.Count >= MostCellsInPixels * search.Path.KernelSize();

    private bool Leads(double least) => _lead > least && _search.Merit.Spectral > LeastGain && !IsCloud(_search);
}
