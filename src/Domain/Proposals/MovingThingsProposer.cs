using System.Numerics;
using Deblur.Blurs;
using Deblur.Evidence;
using Deblur.Kernels;
using Deblur.Search;
using Deblur.Survey;

namespace Deblur.Proposals;

/// <summary>
/// Things that each moved along a line. Patches vote for lines, each line gets the outline in which it fits, and the spectrum inside that
/// makes the line exact. It proposes all the things together, and then ever fewer, down to the one with the most evidence.
/// </summary>
internal sealed class MovingThingsProposer : IProposer
{
    // So many lines get an outline, and so many of those can be things.
    private const int Lines = 7, MostThings = 4;

    // In pixels: a longer line is measured at a coarser scale.
    private const double MostLength = 32;

    // A thing leaves at least this share of the picture out. Otherwise one kernel says the same.
    private const double LeastRest = 0.04;

    // A line that is less distinct than this is chance, and those with less evidence will be too.
    private const double LeastDistinctness = 2.5;

    public Stages Stage => Stages.Part;

    // A good first thing could otherwise end the search before the others are judged.
    public IEnumerable<Estimate> Propose(Workbench bench, RunContext run) => OneByOne(bench, run).Reverse();

    private static IEnumerable<Estimate> OneByOne(Workbench bench, RunContext run)
    {
        var survey = bench.Survey;
        using var finder = new PartFinder(survey);
        var motions = LineVote.Winners(survey, bench.Map, Lines).FindAll(motion => motion.Length() + 2 <= bench.Window.Largest);

        // One at a time, because each takes as much memory as the rest of the search.
        using var maps = new Planes(motions.Count, index => finder.Evidence(LineOf(motions[index].X, motions[index].Y), run));
        List<(Vector2 Motion, Plane Evidence)> open = [.. motions.Zip(maps.All)];
        List<BlurField> layers = [];
        while (layers.Count < MostThings && open.Count > 0)
        {
            var outlines = run.Map(open, (line, part) => finder.Outline(line.Evidence, part));
            var (index, (rough, _)) = outlines.Index().MaxBy(outline => outline.Item.Evidence);
            if (rough.Share > 1 - LeastRest || survey.Within(rough) is not { IsTooSmall: false } inside)
            {
                yield break;
            }

            var line = Fit(inside, open[index].Motion, layers.Count > 0 ? layers[0].Light : bench.Options.Light, run);
            if (line.Signs.Distinctness < LeastDistinctness)
            {
                yield break;
            }

            using var evidence = finder.Evidence(line.Blur.Kernel, run);
            evidence.AddScaled(open[index].Evidence, 1);
            evidence.Scale(0.5f);
            var (part, total) = finder.Outline(evidence, run);
            open = [.. open.Where((_, other) => other != index && outlines[other].Evidence > 0)];
            if (!survey.Within(part).IsTooSmall)
            {
                finder.Take(part);
                layers.Add(line.Blur.Within(part));
                var estimate = new Estimate(LayeredBlur.Of(layers), line.Signs with { OutlineEvidence = total / part.Share });
                foreach (var inEitherLight in OtherLightProposer.For(estimate, bench.Options).Append(estimate))
                {
                    yield return inEitherLight;
                }
            }
        }
    }

    private static Estimate Fit(PictureSurvey inside, Vector2 motion, Light light, RunContext run)
    {
        var (pyramid, scale) = (new Pyramid(inside, run), Math.Min(1, MostLength / motion.Length()));
        using var rough = KernelShapes.Line(motion.X * scale, motion.Y * scale);
        light = light != Light.Auto ? light : LightTest.Decide(pyramid, rough, scale, run);
        using var view = pyramid.CloseView(scale, light, rough.Extent());
        using var scorer = new KernelScorer(view, run);
        var (dx, dy) = new ShapeFit(view, scorer, run).BestLine(motion.X * scale, motion.Y * scale, scorer.Spectral.Fit(rough).Noise);
        using var scored = new ScoredKernel(KernelShapes.Line(dx, dy), scorer);
        var distinctness = LineEvidence.Distinctness(dx, dy, view, scorer.Spectral);
        return new Estimate(LineOf(dx / scale, dy / scale), light, Signs.Of(scored) with { Distinctness = distinctness });
    }

    private static Kernel LineOf(double dx, double dy)
    {
        using var line = KernelShapes.Line(dx, dy);
        return line.Finish();
    }
}
