using Deblur.Blurs;
using Deblur.Decision;
using Deblur.Evidence;
using Deblur.Kernels;
using Deblur.Search;
using Deblur.Survey;

namespace Deblur.Methods.Auto;

/// <summary>Finds straight motion in a part of the picture: the line, then the part, and then the line again in that part alone.</summary>
internal static class PartPass
{
    // Where nothing speaks for the blur, the picture is kept.
    private const float Leaning = -0.03f;

    // A part must hold this much evidence for each pixel of the picture, and leave some of the picture out.
    private const double LeastEvidence = 0.012, MostShare = 0.95;

    // Sharp and shallow photographs reach a distinctness of 8 by chance, and moving things 12 to 100.
    private const double LeastDistinctness = 11, AmpleDistinctness = 19;

    // Under the first evidence, the rest is plainly sharper than the line allows. The second is a plain rest's, beside an ample line.
    private const double SharpRest = -0.45, PlainRest = -0.12;

    // A longer line is measured at a coarser scale.
    private const double MostLength = 32;

    public static Estimate? Run(PictureSurvey survey, Light givenLight, int largestKernel, RunContext run)
    {
        var lines = LineVote.Winners(survey).Where(line => Math.Max(Math.Abs(line.Dx), Math.Abs(line.Dy)) < largestKernel).ToArray();
        var (voted, part) =
            run.Map(lines, (line, share) => (Line: line, Part: PartFinder.Find(survey, Whole(line.Dx, line.Dy), Leaning, share)))
            .Where(found => found.Part.Evidence > LeastEvidence && found.Part.Share < MostShare)
            .DefaultIfEmpty()
            .MaxBy(found => found.Part?.Evidence * Math.Sqrt(found.Line.Votes));
        if (part is null || survey.Within(part.Coverage) is not { IsTooSmall: false } inside)
        {
            return null;
        }

        var (pyramid, scale) = (new Pyramid(inside, run), Math.Min(1, MostLength / double.Hypot(voted.Dx, voted.Dy)));
        using var rough = KernelShapes.Line(voted.Dx * scale, voted.Dy * scale);
        var light = givenLight != Light.Auto ? givenLight : LightTest.Decide(pyramid, rough, scale, run);
        using var view = pyramid.CloseView(scale, light, rough.Extent());
        using var scorer = new KernelScorer(view, run);
        var (dx, dy) = new ShapeFit(view, scorer, run).BestLine(voted.Dx * scale, voted.Dy * scale, scorer.Spectral.Fit(rough).Noise);
        var distinctness = LineEvidence.Distinctness(dx, dy, view, scorer.Spectral);
        var mostRest = distinctness > AmpleDistinctness ? PlainRest : SharpRest;
        if (distinctness < LeastDistinctness || part.RestEvidence > mostRest)
        {
            return null;
        }

        using var line = new ScoredKernel(KernelShapes.Line(dx, dy), scorer);
        return new Estimate(new UniformBlur(Whole(dx / scale, dy / scale)).In(light).Within(part.Coverage), Signs.Of(line)) { Part = part };
    }

    private static Kernel Whole(double dx, double dy)
    {
        using var line = KernelShapes.Line(dx, dy);
        return line.Finish();
    }
}
