using Deblur.Kernels;

namespace Deblur.Tests.Kernels;

public class KernelPhaseTests
{
    [Fact]
    public void A_path_comes_out_the_same_wherever_it_lay_between_the_pixels()
    {
        var random = new Random(1);
        using Plane onGrid = Path(0, 0), expected = onGrid.AtSharpest();
        for (var trial = 0; trial < 10; trial++)
        {
            using Plane moved = Path(0.3 + 0.4 * random.NextDouble(), 0.3 + 0.4 * random.NextDouble()), sharpest = moved.AtSharpest();
            double before = 1 - KernelSimilarity.Of(moved, expected), after = 1 - KernelSimilarity.Of(sharpest, expected);
            Assert.InRange(after, 0, Math.Min(0.03, before / 2));
            Assert.Equal(1, sharpest.Sum(), 1e-5);
        }

        // An L with a bright corner, through a sharp lens.
        static Plane Path(double dx, double dy) => Plane.From(21, 17, (x, y) => (float)Enumerable.Range(-5, 11).Sum(step =>
            (step == 0 ? 3 : 1) * Math.Exp(-Math.Pow(double.Hypot(x - dx - 7 - Math.Max(0, step), y - dy - 10 - Math.Min(0, step)), 2))));
    }

    [Fact]
    public void A_point_stays_a_point()
    {
        using Plane point = KernelCleanup.Point(7, 9), sharpest = point.AtSharpest();
        Scenes.AssertClose(point, sharpest, 1e-6);
    }
}
