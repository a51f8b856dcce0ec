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

    public Estimate? Run(SearchResult found, Estimate uniform, RunContext run)
    {
        // Few pictures but photographs have such a blur, so linear light is the first guess.
        var guess = givenLight != Light.Auto ? givenLight : uniform.Confidence.IsFirm ? uniform.Blur.Light : Light.Linear;
        var search = new CameraSearch(pyramid, lens, guess, found);
        var (outline, merit, rival) = search.Outline(uniform.Blur.Kernel, briefly: uniform.Confidence.IsLikely && !insists, run.Part(0, Outlined));
        if (!insists && !ModelChoice.IsPromising(outline, merit, rival, uniform.Confidence))
        {
            return null;
        }

        var path = search.Complete(run.Part(Outlined, Searched));
        var light = givenLight != Light.Auto ? givenLight : LightTest.Decide(pyramid, path.KernelAt, path.Scale, path.KernelSize(), run);
        using var mosaic = pyramid.Mosaic(path.Scale, light, path.KernelSize());
        path = PathRefiner.Improve(path, mosaic, Schedule.PathPolish, run.Part(Searched, 1));
        using var scorer = new MosaicScorer(mosaic, run);
        var (own, one) = (scorer.Score(path.KernelAt), scorer.Score(uniform.Blur.Kernel, path.Scale));
        var confidence = Confidence.Across(scorer, path.KernelAt);
        var prefers = ModelChoice.ExplainsMore(own, path.Roll, one, uniform.Confidence) && ModelChoice.Displaces(confidence, uniform.Confidence);

        // A path that is not trusted either is still the better account of why the picture is left alone.
        var explains = !uniform.Confidence.IsTrusted && !confidence.IsTrusted && own.Fit > one.Fit;
        return insists || prefers || explains ? new Estimate(path.ToBlur().In(light), confidence) : null;
    }
}
