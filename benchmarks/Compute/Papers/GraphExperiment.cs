using Deblur.Methods.Graph;

namespace Deblur.Benchmarks.Papers;

/// <summary>The claim: reweighted graph total variation prefers a sharp patch to its blurred copy, and the plain kind does not.</summary>
internal static class GraphExperiment
{
    private const int Side = 16;
    private const float EdgeContrast = 0.3f, StepBlur = 1.5f;

    public static void Run(IReadOnlyList<Trial> trials)
    {
        Console.WriteLine("| cost, sharp / blurred | RGTV | plain GTV |\n|---|---|---|");
        foreach (var contrast in (float[])[0.05f, 0.1f, 0.2f, 0.5f])
        {
            using var sharp = Plane.From(Side, Side, (x, _) => x < Side / 2 ? 0 : contrast);
            using var blurred = sharp.Gaussian(StepBlur);
            var (reweighted, plain) = Ratios(sharp, blurred, sharp.Bounds);
            Console.WriteLine($"| a step of {contrast} | {reweighted:F2} | {plain:F2} |");
        }

        var patches = trials.SelectMany(EdgePatches).ToList();
        var medians = $"{patches.Select(p => p.Reweighted).Median():F2} | {patches.Select(p => p.Plain).Median():F2}";
        Console.WriteLine($"| {patches.Count} patches with edges, median | {medians} |");
        Console.WriteLine($"| those where sharp costs less | {patches.Count(p => p.Reweighted < 1)} | {patches.Count(p => p.Plain < 1)} |");
    }

    private static IEnumerable<(double Reweighted, double Plain)> EdgePatches(Trial trial)
    {
        using Plane sharp = Trial.Grey(trial.Case.Sharp), blurred = Trial.Grey(trial.Case.Blurred);
        for (var y = 0; y + Side <= sharp.Height; y += Side)
        {
            for (var x = 0; x + Side <= sharp.Width; x += Side)
            {
                var patch = new Region(x, y, Side, Side);
                if (Differences(sharp, patch).Max() >= EdgeContrast)
                {
                    yield return Ratios(sharp, blurred, patch);
                }
            }
        }
    }

    // Eq. 7 weighs each picture by itself. Eq. 6 keeps the weights of the picture that it is given, which is the blurred one.
    private static (double Reweighted, double Plain) Ratios(Plane sharp, Plane blurred, Region patch)
    {
        var before = Variation(blurred, blurred, patch);
        return (Variation(sharp, sharp, patch) / before, Variation(sharp, blurred, patch) / before);
    }

    private static double Variation(Plane picture, Plane weighed, Region patch) => Differences(picture, patch)
        .Zip(Differences(weighed, patch), (d, source) => d * Math.Exp(-Math.Pow(source / GraphMethod.Sigma.Default, 2)))
        .Sum();

    private static IEnumerable<double> Differences(Plane picture, Region patch) =>
        from y in Enumerable.Range(patch.Y, patch.Height - 1)
        from x in Enumerable.Range(patch.X, patch.Width - 1)
        from neighbour in (float[])[picture[x + 1, y], picture[x, y + 1]]
        select (double)Math.Abs(neighbour - picture[x, y]);
}
