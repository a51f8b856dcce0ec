namespace Deblur.Tests.Numerics;

[Trait("Category", "Vectors")]
public class FilterTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 8)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_gradient_and_its_adjoint_agree_in_inner_products(int seed)
    {
        var plane = RandomPlane(seed);
        Plane u = Scenes.Noise(plane.Width, plane.Height, seed + 100), v = Scenes.Noise(plane.Width, plane.Height, seed + 200);
        Plane dx = plane.Like(), dy = plane.Like(), back = plane.Like();
        Differences.Gradient(plane, dx, dy);
        Differences.Adjoint(u, v, back);
        Assert.Equal(dx.Dot(u) + dy.Dot(v), plane.Dot(back), 1e-3);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_box_mean_is_the_mean_of_its_box_with_edges_repeated(int seed)
    {
        var plane = RandomPlane(seed);
        var expected = Plane.From(plane.Width, plane.Height, (x, y) => Enumerable.Range(0, 25).Average(i =>
            plane[Math.Clamp(x + i % 5 - 2, 0, plane.Width - 1), Math.Clamp(y + i / 5 - 2, 0, plane.Height - 1)]));
        Scenes.AssertClose(expected, plane.BoxMean(2), 1e-5);
    }

    [Fact]
    public void Resizing_keeps_a_slow_wave_in_place_and_removes_one_that_would_alias()
    {
        var small = Plane.From(90, 12, (x, _) => MathF.Sin((x + 0.5f) / 10) + MathF.Cos(MathF.PI * x)).Resize(36, 5);
        var expected = Plane.From(36, 5, (x, _) => MathF.Sin((x + 0.5f) / 4));
        var inner = new Region(4, 0, 28, 5);
        Scenes.AssertClose(expected.Crop(inner), small.Crop(inner), 0.01);
    }

    private static Plane RandomPlane(int seed)
    {
        var random = new Random(seed);
        return Scenes.Noise(1 + random.Next(50), 1 + random.Next(30), seed);
    }
}
