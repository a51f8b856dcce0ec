using Deblur.Blurs;
using Deblur.Decision;
using Deblur.Evidence;
using Deblur.Search;
using Deblur.Survey;

namespace Deblur.Methods.Auto;

/// <summary>Search, light and polish for a turning camera, as far as its path explains the picture better than one kernel does.</summary>
/// <param name="pyramid">The picture.</param>
/// <param name="lens">What is known or assumed of it.</param>
/// <param name="givenLight">The user's.</param>
/// <param name="insists">Whether the user has said that the blur varies.</param>
internal sealed class CameraPass(Pyramid pyramid, Lens lens, Light givenLight, bool insists)
{
    private const double Outlined = 0.3, Searched = 0.55;

    // An outline is worth finishing if it explains the mosaic this much better than a trusted kernel, or nearly as well as another.
    private const double PromisingLead = 0.003;

    // A sharp picture gives less spectral gain than this.
    private const double LeastGain = 0.02;

    // An outline with more poses than this for each pixel of its kernels is a cloud that has taken on the scene's own softness.
    private const double MostCellsInPixels = 6;

    // Less roll than this, in pixels at a corner, is one kernel and noise.
    private const double LeastRoll = 0.8;

    public Estimate? Run(SearchResult found, Estimate uniform, Forecast forecast, RunContext run)
    {
        // Until the light is known, the search works halfway between the two.
        var guess = givenLight == Light.Auto && forecast.IsTrusted ? uniform.Blur.Light : givenLight;
        var (search, outline, merit, rival) = Outline(guess);
        if (guess == Light.Auto && IsCloud(outline))
        {
            // Few pictures but photographs have such a blur, so linear light gets a try of its own.
            (search, outline, merit, rival) = Outline(Light.Linear);
        }

        var isPromising = merit.Fit - rival.Fit > (forecast.IsTrusted ? PromisingLead : -PromisingLead) && merit.Spectral > LeastGain
            && !IsCloud(outline);
        if (!insists && !isPromising)
        {
            return null;
        }

        var path = search.Complete(run.Part(Outlined, Searched));
        var light = givenLight != Light.Auto ? givenLight : LightTest.Decide(pyramid, path.KernelAt, path.Scale, path.KernelSize(), run);
        using var mosaic = pyramid.Mosaic(path.Scale, light, path.KernelSize());
        path = PathRefiner.Improve(path, mosaic, Schedule.PathPolish, run.Part(Searched, 1));
        using var scorer = new MosaicScorer(mosaic, run);
        return insists || path.Roll > LeastRoll ? new Estimate(path.ToBlur().In(light), Signs.Across(scorer, path.KernelAt)) : null;

        (CameraSearch, CameraPath, Merit, Merit) Outline(Light assumed)
        {
            var attempt = new CameraSearch(pyramid, lens, assumed, found);
            var (first, own, other) = attempt.Outline(uniform.Blur.Kernel, briefly: forecast.IsSure && !insists, run.Part(0, Outlined));
            return (attempt, first, own, other);
        }
    }

    private static bool IsCloud(CameraPath path) => path.Cloud.Count >= MostCellsInPixels * path.KernelSize();
}
