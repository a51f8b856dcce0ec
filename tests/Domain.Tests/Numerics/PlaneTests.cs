namespace Deblur.Tests.Numerics;

/// <summary><see cref="Photograph.WithoutLeaks"/> fails other tests on a leak. These test the guards themselves.</summary>
public class PlaneTests
{
    [Fact]
    public void A_plane_that_is_left_on_any_thread_is_counted()
    {
        var (_, leaked) = PlaneLedger.Watch(() =>
            RunContext.Run(run => run.Map([1, 2, 3], (side, _) => Plane.Zeros(side, side)), new CoreBudget(3), null, default));
        Assert.Equal(3, leaked);
    }

    [Fact]
    public void Planes_of_two_shapes_do_not_mix()
    {
        Plane wide = Plane.Zeros(4, 2), tall = Plane.Zeros(2, 4);
        Assert.Throws<ArgumentException>(() => wide.Multiply(tall));
        Assert.Throws<ArgumentException>(() => wide.AddScaled(tall, 1));
        Assert.Throws<ArgumentException>(() => wide.Dot(tall));
    }
}
