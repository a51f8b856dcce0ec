using static Deblur.Tests.VaryingScenes;

namespace Deblur.Tests.Methods.Auto;

/// <summary>Thirty small cases of every kind with no options, so that a loss of gain or a changed outcome cannot land unseen.</summary>
public class RegressionTests
{
    private const int Side = 200;

    // Each kind's cases, and the least mean gain in decibels. That is about half a decibel under what was measured; 0 means left alone.
    private static readonly Dictionary<string, (int Count, Func<int, Photograph> Make, double LeastGain)> Kinds = new()
    {
        ["shake"] = (4, i => Photograph.Of(Scenes.Hook(9 + 4 * i), Side, Side, seed: 10 + i), 14.3),
        ["noisy shake"] = (3, i => Photograph.Of(Winding(11 + 4 * i), Side, Side, noise: 0.02f, seed: 20 + i), 9.6),
        ["camera"] = (3, i => Photograph.FromCamera(Winding(9 + 6 * i), Side + 20, seed: 30 + i), 14.3),
        ["line"] = (3, i => Photograph.Of(Line(9 + 6 * i, i), Side, Side, seed: 40 + i), 11.6),
        ["disc"] = (3, i => Photograph.Of(Scenes.Disc(2.5f + 1.5f * i), Side, Side, seed: 50 + i), 9.7),
        ["soft"] = (2, i => Photograph.Of(BlurShape.Gaussian(1.5 + i).ToKernel(), Side, Side, seed: 60 + i), 4.7),
        ["night"] = (1, _ => Night(Winding(17)), 1.2),
        ["turn"] = (1, _ => Turned(roll: 9), 1),
        ["moving"] = (2, i => i == 0 ? Layered(Line(13, 1), Kernel.Point) : Layered(Kernel.Point, Line(11, 2)), 6.6),
        ["missed focus"] = (2, i => Layered(Scenes.Disc(3 + 4 * i), Scenes.Disc(5 - 2 * i)), 1),
        ["sharp"] = (4, i => Photograph.Of(Kernel.Point, Side, Side, noise: 0.002f + 0.01f * i, seed: 70 + i), 0),
        ["soft background"] = (2, i => Layered(Kernel.Point, Scenes.Disc(3 + 3 * i)), 0),
    };

    public static TheoryData<string> Names => [.. Kinds.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Each_kind_keeps_its_outcome_and_its_mean_gain(string kind)
    {
        var (count, make, leastGain) = Kinds[kind];
        var results = Enumerable.Range(0, count).Select(make)
            .Select(photograph => Photograph.WithoutLeaks(photograph.Blurred, new DeblurOptions { Reference = photograph.Sharp }))
            .ToArray();
        Assert.All(results, result => Assert.Equal(leastGain > 0 ? Outcome.Deblurred : Outcome.AlreadySharp, result.Outcome));
        Assert.InRange(results.Average(result => result.Metrics.Isnr!.Value), leastGain, 40);
    }

    private static Kernel Winding(int size) => Scenes.Trace(size, t => (0.9 * Math.Sin(5 * t), 1.8 * t * t - 0.9));

    private static Kernel Line(int size, int slope) => Scenes.Trace(size, t => (1.8 * t - 0.9, slope * (0.8 * t - 0.4)));
}
