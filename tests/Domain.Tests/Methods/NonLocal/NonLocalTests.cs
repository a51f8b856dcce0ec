using Deblur.Kernels;
using Deblur.Methods;
using Deblur.Methods.NonLocal;

namespace Deblur.Tests.Methods.NonLocal;

public class NonLocalTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void The_weights_are_those_of_the_formula(int radius)
    {
        using Plane gradient = Scenes.Noise(19, 13, 1), weights = new GradientStep(0.7f, radius, 1).Weights(gradient);
        var offsets = Enumerable.Range(-radius, 2 * radius + 1).ToArray();
        for (var x = radius; x < gradient.Width - radius; x++)
        {
            var patch = Math.Sqrt(offsets.Sum(j => offsets.Sum(i => Math.Pow(gradient[x + i, 6 + j], 2))));
            Assert.Equal(0.7 / (0.7 + Math.Abs(gradient[x, 6]) * patch), weights[x, 6], 1e-4);
        }
    }

    [Fact]
    public void The_ridge_is_weak_where_the_picture_has_energy_and_the_plain_one_has_its_mean()
    {
        var fft = new Fft(32, 32);
        using var stripes = Plane.From(32, 32, (x, _) => MathF.Cos(2 * MathF.PI * 3 * x / 32));
        using var weighted = KernelStep.Ridge(stripes, fft, 200, weighted: true);
        using var plain = KernelStep.Ridge(stripes, fft, 200, weighted: false);
        Assert.InRange(weighted.Values[fft.IndexOf(3, 0)], 0, 1);
        Assert.Equal(200, weighted.Values[fft.IndexOf(0, 3)], 0.1);
        Assert.Equal(200 * 1022 / 1024.0, plain.Values[fft.IndexOf(3, 0)], 0.1);
    }

    [Fact]
    public void The_sparse_term_clears_the_noise_around_a_kernel()
    {
        var hook = Scenes.Hook(7);
        using var scene = Scenes.Noise(46, 46, 1);
        using var canvas = Canvas.OfPixels(Scenes.Blur(scene, hook, 0.2f), 11);
        using var sharp = new Planes(1, _ => Scenes.Inside(scene, hook).PadPeriodic(canvas.Fft.Width, canvas.Fft.Height));
        using var equations = canvas.Equations(sharp, 11);
        Assert.InRange(Weights(30), 5, Weights(0) / 2);

        int Weights(float sparsity)
        {
            using var kernel = Plane.Filled(11, 11, 1 / 121f);
            for (var turn = 0; turn < 10; turn++)
            {
                KernelStep.Improve(kernel, equations, sparsity);
            }

            Assert.InRange(KernelSimilarity.Of(kernel, hook.ToPlane()), 0.7, 1);
            return kernel.Length - kernel.Values.Count(0);
        }
    }
}
