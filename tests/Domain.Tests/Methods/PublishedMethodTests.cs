using Deblur.Kernels;
using Deblur.Methods;
using Deblur.Methods.RowColumn;

namespace Deblur.Tests.Methods;

public class PublishedMethodTests
{
    private static readonly Picture Small = Scenes.ToPicture(Scenes.Blur(Scenes.Leaves(44, 40, 1), Scenes.Hook(5), 0.003f));

    public static TheoryData<string> Names => [.. MethodCatalogue.All.OfType<PublishedMethod>().Select(method => method.Info.Name)];

    [Theory]
    [InlineData("nonlocal", 15)]
    [InlineData("lowrank", 15)]
    [InlineData("lowrank", 33)]
    [InlineData("rgtv", 15)]
    public void An_asymmetric_kernel_is_recovered_the_right_way_round(string method, int size)
    {
        var hook = Scenes.Hook(11);
        var found = Estimate(method, Scenes.Blur(Scenes.Leaves(170, 150, 2), hook, 0.002f), size);
        var turned = new Kernel([.. hook.Weights.ToArray().Reverse()], hook.Width, hook.Height);
        Assert.InRange(KernelSimilarity.Of(found, hook), 0.85, 1);
        Assert.InRange(KernelSimilarity.Of(found, turned), 0, 0.75);
    }

    [Fact]
    public void Spectral_recovers_a_soft_asymmetric_kernel_the_right_way_round()
    {
        var comet = Scenes.Trace(11, t => (1.4 * t * t * t - 0.7, 0.4 - 0.8 * t * t)).ToPlane().Gaussian(1).Finish();
        var found = Estimate("spectral", Scenes.Blur(Scenes.Leaves(170, 150, 2), comet, 0.002f), 15);
        var turned = new Kernel([.. comet.Weights.ToArray().Reverse()], comet.Width, comet.Height);
        Assert.InRange(KernelSimilarity.Of(found, comet), 0.95, 1);
        Assert.InRange(KernelSimilarity.Of(found, turned), 0, 0.92);
    }

    [Theory]
    [InlineData("spectral")]
    [InlineData("rgtv-gaussian")]
    public void A_Gaussian_blur_is_recovered_with_about_its_width(string method)
    {
        using var truth = Plane.From(11, 11, (x, y) => MathF.Exp(-((x - 5) * (x - 5) + (y - 5) * (y - 5)) / (2 * 1.5f * 1.5f)));
        truth.Normalise();
        using var found = Estimate(method, Scenes.Blur(Scenes.Leaves(160, 140, 3), truth.Finish(), 0.002f), 13).ToPlane();
        Assert.InRange(KernelSimilarity.Of(found, truth), 0.93, 1);
        Assert.InRange(KernelMoments.Of(found).Spread / KernelMoments.Of(truth).Spread, 0.75, 1.2);
    }

    // Each on the kind of blur that it is meant for, told the size plus 4. The floor is a decibel under what it gains.
    [Theory]
    [InlineData("spectral", KernelKind.Defocus, 8)]
    [InlineData("spectral", KernelKind.Gaussian, 6.5)]
    [InlineData("nonlocal", KernelKind.Shake, 12.4)]
    [InlineData("lowrank", KernelKind.Shake, 10)]
    [InlineData("rgtv", KernelKind.Shake, 12.9)]
    [InlineData("rgtv-gaussian", KernelKind.Gaussian, 5.5)]
    [InlineData("rcs", KernelKind.Line, 9.7)]
    public void Each_method_keeps_its_gain(string method, KernelKind kind, double leastDecibels)
    {
        var kernel = kind switch
        {
            KernelKind.Defocus => Scenes.Disc(5),
            KernelKind.Gaussian => Kernel.Point.ToPlane().Soften(1.6f).Finish(),
            KernelKind.Line => Scenes.Trace(11, t => (1.7 * t - 0.85, 0.5 - t)),
            _ => Scenes.Hook(11),
        };
        var photograph = Photograph.Of(kernel, 170, 160, noise: 0.002f);
        var options = new DeblurOptions { Method = method, KernelSize = kernel.Size + 4, Finish = Finish.Plain };
        var result = Deblurrer.Deblur(photograph.Blurred, options with { Reference = photograph.Sharp });
        Assert.InRange(result.Metrics.Isnr!.Value, leastDecibels, 40);
    }

    // Its kernel step is worst conditioned here. Stopped early, it gains 6.1 dB for 7.6.
    [Fact]
    public void Spectral_keeps_its_gain_on_a_wide_disc_over_texture()
    {
        var (disc, scene) = (Scenes.Disc(6), Scenes.Leaves(260, 260, 1));
        scene.Scale(0.6f, 0.2f);
        Array.ForEach([1, 2, 4], sigma => scene.AddScaled(Scenes.Noise(260, 260, sigma).Gaussian(sigma), 0.05f * sigma));
        var sharp = Scenes.ToPicture(Scenes.Inside(scene, disc));
        var options = new DeblurOptions { Method = "spectral", KernelSize = disc.Size + 4, Finish = Finish.Plain, Reference = sharp };
        Assert.InRange(Deblurrer.Deblur(Scenes.ToPicture(Scenes.Blur(scene, disc, 0.003f)), options).Metrics.Isnr!.Value, 7, 40);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Each_parameter_matters_and_gives_a_kernel_at_both_ends_of_its_range(string name)
    {
        var method = (PublishedMethod)MethodCatalogue.Named(name);
        using Plane blurred = Scenes.Channel(Small), usual = method.Estimate(blurred, 11, ParameterValues.Defaults, RunContext.Alone);
        Assert.All(method.Info.Parameters, parameter =>
        {
            var ends = new[] { parameter.Min, parameter.Max }
                .Select(value =>
                    method.Estimate(blurred, 11, new(new Dictionary<string, double> { [parameter.Name] = value }), RunContext.Alone))
                .ToList();
            ends.ForEach(AssertIsKernel);

            // The rank acts only through a thresholded support, on which all ranks agree here. It has a test of its own.
            Assert.True(parameter == RowColumnMethod.Rank || ends.Any(kernel => !kernel.Values.SequenceEqual(usual.Values)));
        });
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Pictures_with_nothing_to_go_on_still_give_a_kernel(string name)
    {
        Func<int, int, float>[] scenes =
            [(_, _) => 0, (_, _) => 1, (x, _) => x / 32f, (x, y) => (x + y) % 2, (x, y) => x == 9 && y == 9 ? 1 : 0];
        foreach (var scene in scenes)
        {
            foreach (var size in new[] { 3, 15 })
            {
                var method = (PublishedMethod)MethodCatalogue.Named(name);
                AssertIsKernel(method.Estimate(Plane.From(32, 33, scene), size, ParameterValues.Defaults, RunContext.Alone));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_result_does_not_depend_on_the_cores(string name)
    {
        var options = new DeblurOptions { Method = name, KernelSize = 9 };
        var one = Deblurrer.Deblur(Small, options with { Cores = new(1) });
        var three = Deblurrer.Deblur(Small, options with { Cores = new(3) });
        Assert.Equal(Outcome.Deblurred, one.Outcome);
        Assert.Equal(one.Kernel!.Weights.ToArray(), three.Kernel!.Weights.ToArray());
        Assert.Equal(name == "spectral", one.Metrics.SpectralSharpness > 0);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Cancelling_stops_an_estimate_at_the_size_limit(string name)
    {
        var method = (PublishedMethod)MethodCatalogue.Named(name);
        using var cancellation = new CancellationTokenSource();
        var reports = new List<double>();
        var run = new RunContext(new CoreBudget(1), new Listener(report => Cancel(report.Fraction)), cancellation.Token);
        using var blurred = Scenes.Noise(210, 210, 1);
        var size = method.Info.MaxKernelSize;
        Assert.Throws<OperationCanceledException>(() => method.Estimate(blurred, size, ParameterValues.Defaults, run));
        Assert.Equal(2, reports.Count);
        Assert.InRange(reports[1], 0, 0.2);

        void Cancel(double fraction)
        {
            reports.Add(fraction);
            if (fraction > 0)
            {
                cancellation.Cancel();
            }
        }
    }

    [Fact]
    public void A_size_that_the_picture_cannot_show_is_capped_with_a_warning()
    {
        var result = Deblurrer.Deblur(Small, new DeblurOptions { Method = "rgtv", KernelSize = 31 });
        Assert.Contains(result.Warnings, warning => warning.Contains("limited to 17", StringComparison.Ordinal));
    }

    [Fact]
    public void With_no_size_given_one_is_found()
    {
        var hook = Scenes.Hook(11);
        var picture = Scenes.ToPicture(Scenes.Blur(Scenes.Leaves(200, 200, 2), hook, 0.002f));
        Assert.InRange(KernelSimilarity.Of(Deblurrer.Deblur(picture, new DeblurOptions { Method = "rgtv" }).Kernel!, hook), 0.85, 1);
    }

    private static Kernel Estimate(string method, Plane blurred, int size) =>
        ((PublishedMethod)MethodCatalogue.Named(method)).Estimate(blurred, size, ParameterValues.Defaults, RunContext.Alone).Finish();

    private static void AssertIsKernel(Plane kernel)
    {
        Assert.All(kernel.Values.ToArray(), weight => Assert.InRange(weight, 0, 1.001));
        Assert.Equal(1, kernel.Sum(), 1e-3);
    }

    private sealed class Listener(Action<DeblurProgress> listen) : IProgress<DeblurProgress>
    {
        public void Report(DeblurProgress value) => listen(value);
    }
}
