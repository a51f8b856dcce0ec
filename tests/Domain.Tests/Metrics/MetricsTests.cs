using Deblur.Kernels;
using Deblur.Metrics;
using Deblur.Survey;

namespace Deblur.Tests.Metrics;

public class MetricsTests
{
    [Fact]
    public void PSNR_sees_through_a_shift_and_measures_the_noise_that_was_added()
    {
        var scene = Scenes.Leaves(140, 120, seed: 1);
        var shifted = scene.Crop(new Region(13, 6, 120, 100));
        shifted.AddScaled(Scenes.Noise(120, 100, seed: 2), 0.01f);
        using var fidelity = new Fidelity(scene.Crop(new Region(10, 10, 120, 100)), kernelSize: 9);
        var (error, ssim) = fidelity.Compare(shifted);
        Assert.Equal(40, Fidelity.Psnr(error), 0.3);
        Assert.InRange(ssim, 0.9, 0.999);
    }

    [Fact]
    public void SSIM_of_two_flat_pictures_is_the_ratio_of_their_brightness()
    {
        using var fidelity = new Fidelity(Plane.Filled(80, 400, 0.2f), kernelSize: 3);
        Assert.Equal((2 * 0.2 * 0.4 + 1e-4) / (0.04 + 0.16 + 1e-4), fidelity.Compare(Plane.Filled(80, 400, 0.4f)).Ssim, 1e-3);
    }

    [Fact]
    public void Noise_is_measured_through_a_blurred_scene() =>
        Assert.Equal(0.02, NoiseLevel.Of(Scenes.Blur(Scenes.Leaves(200, 200, seed: 1), Scenes.Hook(15), 0.02f)), 0.002);

    [Fact]
    public void Kernel_similarity_ignores_a_shift_but_not_a_flip()
    {
        Plane hook = Scenes.Hook(15).ToPlane(), flipped = hook.Clone();
        flipped.Values.Reverse();
        Assert.Equal(1, KernelSimilarity.Of(hook, hook.Crop(new Region(-6, -2, 23, 19))), 1e-4);
        Assert.InRange(KernelSimilarity.Of(hook, flipped), 0.1, 0.7);
    }

    [Fact]
    public void The_true_kernel_has_an_error_ratio_of_one()
    {
        var kernel = Scenes.Hook(11);
        var metrics = Photograph.Of(kernel).Deblur(new DeblurOptions { Kernel = kernel }).Metrics;
        Assert.Equal(1, metrics.ErrorRatio);
        Assert.Equal(1, metrics.KernelSimilarity!.Value, 1e-4);
    }
}
