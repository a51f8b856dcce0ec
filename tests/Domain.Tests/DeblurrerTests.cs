namespace Deblur.Tests;

public class DeblurrerTests
{
    private static readonly Kernel Hook = Scenes.Hook(13);

    [Fact]
    public void The_thread_count_does_not_change_the_result()
    {
        var picture = Photograph.Of(Hook, width: 640, height: 160, colours: 3).Blurred;
        var results = new[] { 1, 4 }.Select(cores => Deblurrer.Deblur(picture, new DeblurOptions { Cores = new CoreBudget(cores) }))
            .ToArray();
        Assert.Equal(Outcome.Deblurred, results[0].Outcome);
        Assert.Equal(results[0].Picture.Samples.Span, results[1].Picture.Samples.Span);
    }

    [Fact]
    public void A_saved_kernel_reproduces_its_result()
    {
        var picture = Photograph.Of(Hook).Blurred;
        var first = Deblurrer.Deblur(picture, new DeblurOptions { Region = new Region(10, 10, 180, 160), Smoothing = 1.5 });
        var saved = new Kernel(first.Kernel!.Weights, first.Kernel.Width, first.Kernel.Height);
        var second = Deblurrer.Deblur(picture, new DeblurOptions { Kernel = saved, Light = first.Light, Smoothing = 1.5 });
        Assert.Equal(first.Picture.Samples.Span, second.Picture.Samples.Span);
    }

    [Fact]
    public void Grey_stored_as_RGB_gives_the_same_kernel_and_stays_grey()
    {
        var grey = Scenes.Channel(Photograph.Of(Hook).Blurred);
        DeblurResult one = Deblurrer.Deblur(Scenes.ToPicture(grey)), three = Deblurrer.Deblur(Scenes.ToPicture(grey, grey, grey));
        Assert.Equal(one.Kernel!.Weights, three.Kernel!.Weights);
        Assert.All([0, 1, 2], colour => Scenes.AssertClose(Scenes.Channel(one.Picture), Scenes.Channel(three.Picture, colour), 0));
    }

    [Fact]
    public void A_single_weight_returns_the_picture()
    {
        var picture = Photograph.Of(Hook).Blurred;
        Assert.Equal(
            picture.Samples.Span, Deblurrer.Deblur(picture, new DeblurOptions { Kernel = new Kernel([7], 1, 1) }).Picture.Samples.Span);
    }

    [Theory]
    [InlineData(1, 1, 0.3f)]
    [InlineData(500, 3, 0.3f)]
    [InlineData(97, 89, 0f)]
    [InlineData(97, 89, 1f)]
    public void Where_nothing_can_be_measured_the_picture_is_unchanged_with_a_warning(int width, int height, float shade)
    {
        var picture = Scenes.ToPicture(Plane.Filled(width, height, shade));
        foreach (var method in Deblurrer.Methods)
        {
            var result = Deblurrer.Deblur(picture, new DeblurOptions { Method = method.Name, Always = true, Reference = picture });
            Assert.Equal(Outcome.Uncertain, result.Outcome);
            Assert.Same(picture, result.Picture);
            Assert.Contains("unchanged", Assert.Single(result.Warnings));
        }
    }

    [Fact]
    public void A_forced_run_that_changes_no_pixel_says_so()
    {
        var picture = Scenes.ToPicture(Plane.From(48, 48, (x, y) => 0.5f + 0.3f * MathF.Sin(x / 2f) * MathF.Cos(y / 3f)));
        IEnumerable<string> CodesWith(Kernel kernel) =>
            Deblurrer.Deblur(picture, new DeblurOptions { Always = true, Kernel = kernel }).Notices.Select(notice => notice.Code);

        Assert.Equal(["nothing_removed"], CodesWith(new Kernel([1], 1, 1)));
        Assert.DoesNotContain("nothing_removed", CodesWith(new Kernel([1, 1, 1], 3, 1)));
    }

    [Fact]
    public void Any_size_and_content_gives_a_finite_result_of_that_size()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 120; trial++)
        {
            int width = 1 + random.Next(trial % 2 == 0 ? 40 : 130);
            int height = 1 + random.Next(trial % 3 == 0 ? 40 : 130), period = 1 + random.Next(9);
            Func<int, int, float> content = (trial % 5) switch
            {
                0 => (_, _) => random.NextSingle(),
                1 => (x, y) => (x / period + y / period) % 2,
                2 => (x, _) => x / (float)width,
                3 => (x, y) => x == width / 2 && y == height / 2 ? 1 : 0,
                _ => (_, y) => y / period % 2,
            };
            var picture = Scenes.ToPicture([.. Enumerable.Range(0, 1 + random.Next(4)).Select(_ => Plane.From(width, height, content))]);
            int across = 1 + random.Next(width), down = 1 + random.Next(height);
            var known = trial % 4 == 0
                ? new Kernel([.. Enumerable.Range(0, across * down).Select(_ => 0.01f + random.NextSingle())], across, down)
                : null;
            var result = Deblurrer.Deblur(
                picture, new DeblurOptions { Always = true, Kernel = known, Reference = picture, ReferenceKernel = known });

            Assert.Equal((width, height, picture.Channels), (result.Picture.Width, result.Picture.Height, result.Picture.Channels));
            Assert.InRange(result.Confidence, 0, 1);
            var (metrics, ratio) = (result.Metrics, result.Metrics.ErrorRatio ?? 0);
            Assert.All(
                [metrics.Noise, metrics.SharpnessBefore, metrics.SharpnessAfter, metrics.Psnr!.Value, metrics.Ssim!.Value, ratio],
                value => Assert.True(double.IsFinite(value), $"Trial {trial}"));
        }
    }

    [Fact]
    public void Progress_rises_through_the_stages_to_one()
    {
        var seen = new List<DeblurProgress>();
        Deblurrer.Deblur(Photograph.Of(Hook).Blurred, progress: new Watcher(seen.Add));
        Assert.Equal(["estimating", "restoring", "measuring"], seen.Select(report => report.Stage).Distinct());
        Assert.Equal(seen.Select(report => report.Fraction).Order(), seen.Select(report => report.Fraction));
        Assert.Equal(1, seen[^1].Fraction);
        Assert.InRange(seen.Count, 30, int.MaxValue);
    }

    [Theory]
    [InlineData("estimating")]
    [InlineData("restoring")]
    public void Cancellation_stops_the_stage_that_it_comes_in_and_frees_the_cores(string stage)
    {
        using var source = new CancellationTokenSource();
        var (cores, reportsInStage) = (new CoreBudget(2), 0);
        var watcher = new Watcher(report =>
        {
            if (report.Stage == stage && ++reportsInStage == 3)
            {
                source.Cancel();
            }
        });
        Assert.Throws<OperationCanceledException>(() =>
            Deblurrer.Deblur(Photograph.Of(Hook).Blurred, new DeblurOptions { Cores = cores }, watcher, source.Token));
        Assert.InRange(reportsInStage, 3, 4);
        Assert.True(cores.TryTake() && cores.TryTake() && !cores.TryTake());
    }

    public static TheoryData<DeblurOptions, string, string> WrongOptions => new()
    {
        { new() { Method = "lowrnak" }, "unknown_method", "'lowrank'" },
        { new() { KernelSize = 152 }, "kernel_too_large", "151" },
        { new() { KernelSize = 0 }, "invalid_value", "kernelSize" },
        { new() { Smoothing = double.NaN }, "invalid_value", "smoothing" },
        { new() { Parameters = new Dictionary<string, double> { ["alpha"] = 1 } }, "unknown_parameter", "'alpha'" },
        { new() { Region = new Region(60, 0, 50, 50) }, "invalid_region", "100 x 80" },
        { new() { Region = new Region(0, 0, 40, 40), KernelSize = 30 }, "invalid_region", "31 x 31" },
        { new() { Kernel = Scenes.Hook(83) }, "kernel_too_large", "100 x 80" },
        { new() { Reference = new Picture(new ushort[6], 3, 2, 1) }, "reference_size_mismatch", "3 x 2" },
    };

    [Theory]
    [MemberData(nameof(WrongOptions), DisableDiscoveryEnumeration = true)]
    public void A_wrong_option_is_refused_with_its_cause(DeblurOptions options, string code, string named)
    {
        var error = Assert.Throws<DeblurException>(() => Deblurrer.Deblur(new Picture(new ushort[8000], 100, 80, 1), options));
        Assert.Equal(code, error.Code);
        Assert.Contains(named, error.Message);
    }

    private sealed class Watcher(Action<DeblurProgress> action) : IProgress<DeblurProgress>
    {
        public void Report(DeblurProgress value) => action(value);
    }
}
