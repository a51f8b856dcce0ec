using Deblur.Kernels;
using Deblur.Methods;
using Deblur.Methods.Spectral;

namespace Deblur.Tests.Methods.Spectral;

public class SpectralTests
{
    [Fact]
    public void The_regulariser_is_the_sum_over_the_dense_convolution_eigenvectors()
    {
        using Plane features = Scenes.Noise(14, 11, 1).Gaussian(0.5f), kernel = Scenes.Hook(5).ToPlane();
        var svd = Dense.FullConvolution(features, 7).Svd();
        var blur = Dense.FullConvolution(kernel, 7);
        var expected = Enumerable.Range(0, 49).Sum(i => Math.Pow((blur * svd.VT.Row(i)).L2Norm() / svd.S[i], 2));
        using var regulariser = new KernelRegulariser(features, 5, 7, RunContext.Alone);
        Assert.Equal(1, regulariser.ValueAt(kernel) / expected, 1e-3);
    }

    [Fact]
    public void The_smallest_eigenvalue_is_the_dense_convolution_matrixs_smallest_singular_value()
    {
        using var features = Scenes.Noise(14, 11, 2).Gaussian(0.5f);
        var expected = Dense.FullConvolution(features, 6).Svd().S.Minimum();
        Assert.Equal(1, new ConvolutionSpectrum(features, 6, RunContext.Alone).SmallestEigenvalue() / expected, 5e-3);
    }

    [Fact]
    public void The_regulariser_is_far_lower_at_the_true_kernel_than_at_no_blur_and_least_at_its_minimiser()
    {
        using var truth = Plane.Filled(5, 5, 0.04f);
        using var blurred = Scenes.Blur(Scenes.Leaves(120, 100, 1), truth.Finish(), 0.001f);
        using var regulariser = SpectralMethod.Regulariser(blurred, 5, ParameterValues.Defaults, RunContext.Alone);
        double least = regulariser.ValueAt(regulariser.Minimiser()), noBlur = regulariser.ValueAt(KernelCleanup.Point(5, 5));
        Assert.InRange(regulariser.ValueAt(truth), least, noBlur / 50);
    }

    [Fact]
    public void Blur_lowers_the_sharpness()
    {
        using var sharp = Scenes.Leaves(120, 100, 1);
        Assert.InRange(SpectralMethod.Sharpness(sharp.Gaussian(1.5f)), 1e-9, SpectralMethod.Sharpness(sharp) / 3);
    }

    [Fact]
    public void The_image_step_lowers_a_plateau_as_total_variation_must()
    {
        // Two edges of λ each pull against 2·(its width)·(its drop).
        const float Lambda = 0.2f;
        using var canvas = Canvas.OfPixels(Plane.From(29, 9, (x, _) => x is >= 8 and < 18 ? 1 : 0), 3);
        using var step = new ImageStep(canvas);
        step.Improve(canvas.Fft.Transfer(KernelCleanup.Point(3, 3)), Lambda, 500);
        Assert.Equal(1 - Lambda / 10, step.Sharp[0][12, 4], 1e-3);
    }
}
