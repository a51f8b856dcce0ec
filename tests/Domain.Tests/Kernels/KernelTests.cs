using Deblur.Kernels;

namespace Deblur.Tests.Kernels;

public class KernelTests
{
    [Fact]
    public void Any_scale_is_normalised_and_an_even_side_gains_zeros_at_its_end() =>
        Assert.Equal([0.1f, 0.2f, 0, 0.3f, 0.4f, 0, 0, 0, 0], new Kernel([10, 20, 30, 40], 2, 2).Weights.ToArray());

    [Theory]
    [InlineData(0f, "all zeros")]
    [InlineData(-1f, "row 2, column 1 is negative")]
    [InlineData(float.NaN, "row 2, column 1 is not a finite number")]
    public void What_is_no_blur_is_refused_by_place(float weight, string cause) =>
        Assert.Contains(cause, Assert.Throws<DeblurException>(() => new Kernel([0, 0, weight, 0], 2, 2)).Message);

    [Fact]
    public void Specks_and_faint_weights_are_dropped()
    {
        var kernel = Plane.From([4, 4, 0.01f, 0, 0.2f, 0, 2], 7, 1);
        kernel.DropFaint(0.01f);
        kernel.DropSpecks(0.05f);
        Scenes.AssertClose(Plane.From([0.4f, 0.4f, 0, 0, 0, 0, 0.2f], 7, 1), kernel, 1e-6);
    }

    [Fact]
    public void A_finished_kernel_is_centred_on_its_mass_and_loses_nothing() =>
        Assert.Equal([0, 0, 0, 0.875f, 0, 0, 0.125f], Plane.From([0, 7, 0, 0, 1], 5, 1).Finish().Weights.ToArray());

    [Fact]
    public void Shapes_have_the_moments_of_their_formulas()
    {
        Assert.Equal(6, KernelShapes.RadiusWith(KernelMoments.Of(KernelShapes.Disc(6))), 0.1);
        Assert.Equal(2, KernelShapes.SigmaWith(KernelMoments.Of(KernelShapes.Gaussian(2))), 0.05);
        var (dx, dy) = KernelShapes.LineWith(KernelMoments.Of(KernelShapes.Line(16, -7)));
        Assert.Equal(16, dx, 0.1);
        Assert.Equal(-7, dy, 0.1);
    }

    [Fact]
    public void Rescaling_scales_the_spread()
    {
        var hook = Scenes.Hook(21).ToPlane();
        Assert.Equal(2 * KernelMoments.Of(hook).Spread, KernelMoments.Of(hook.Rescale(2, 45, 45)).Spread, 0.2);
    }
}
