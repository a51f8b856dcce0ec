using System.Text;
using System.Text.Json;
using Deblur.Imaging.Libvips;

namespace Deblur.Imaging.Tests;

public class PipelineTests
{
    private static readonly KernelFile Hook = KernelFile.Read("1,0,0,0,0\n0,2,0,0,0\n0,0,3,2,1\n0,0,0,0,2\n0,0,0,1,0"u8.ToArray());

    [Fact]
    public void The_report_reads_the_same_as_json_whatever_the_serialisers_options()
    {
        var file = Scene.File("plain.png");
        var report = Pipeline.Run(new JobInput(file, new JobSettings { Light = Light.Stored }) { Kernel = Hook, Reference = file }).Report;
        var json = JsonSerializer.SerializeToNode(report, JsonSerializerOptions.Web)!;
        Assert.Equal(("deblurred", "stored", 5), ((string?)json["outcome"], (string?)json["light"], (int?)json["kernel"]!["width"]));
        Assert.Equal(
            ["seconds", "noise", "sharpnessBefore", "sharpnessAfter", "psnr", "ssim", "isnr"],
            json["metrics"]!.AsObject().Select(pair => pair.Key));
        Assert.Equivalent(report, json.Deserialize<JobReport>(JsonSerializerOptions.Web));
    }

    [Fact]
    public void A_saved_kernel_reproduces_its_result_and_refers_to_the_upright_picture()
    {
        var (turned, settings) = (Scene.File("orientation-6.png"), new JobSettings { Light = Light.Linear, Smoothing = 2 });
        var first = Pipeline.Run(new JobInput(Scene.File("plain.png"), settings) { Kernel = Hook });
        var saved = KernelFile.Read(Encoding.UTF8.GetBytes(KernelFile.ToCsv(first.Kernel!)));
        var second = Pipeline.Run(new JobInput(turned, settings) { Kernel = saved });
        Assert.NotEqual(0, (Scene.Open(first.Picture.Bytes) - Scene.Plain()).Abs().Max());
        Assert.Equal(0, (Scene.Open(first.Picture.Bytes) - Scene.Open(second.Picture.Bytes)).Abs().Max());
    }

    [Theory]
    [InlineData("plain.png", 0)]
    [InlineData("pages.tif", 1)]
    public void The_caller_is_told_between_the_pages_of_a_stack(string name, int expected)
    {
        var calls = 0;
        Pipeline.Run(new JobInput(Scene.File(name), new JobSettings()) { Kernel = Hook, OnNextPage = () => calls++ });
        Assert.Equal(expected, calls);
    }

    [Theory]
    [InlineData("baseline.jpg", Finish.Auto, Finish.Learned)]
    [InlineData("deep.png", Finish.Auto, Finish.Learned)]
    [InlineData("tiles.tif", Finish.Auto, Finish.Learned)]
    [InlineData("float.tif", Finish.Auto, Finish.Plain)]
    [InlineData("pages.tif", Finish.Auto, Finish.Plain)]
    [InlineData("float.tif", Finish.Learned, Finish.Learned)]
    [InlineData("baseline.jpg", Finish.Plain, Finish.Plain)]
    public void The_automatic_finish_is_learned_for_photographs_alone(string name, Finish asked, Finish ran) => Assert.Equal(
        ran, Pipeline.Run(new JobInput(Scene.File(name), new JobSettings { Finish = asked }) { Kernel = Hook }).Report.Finish);

    [Fact]
    public void A_fault_in_the_reference_is_laid_at_the_references_door() => Scene.Refusal(
        "damaged_picture",
        () => Pipeline.Run(new JobInput(Scene.File("plain.png"), new JobSettings()) { Reference = Scene.File("baseline.jpg")[..^30] }),
        "reference");

    [Fact]
    public void A_mask_is_taken_upright_and_refused_in_another_shape()
    {
        var job = new JobInput(Scene.File("plain.png"), new JobSettings()) { Kernel = Hook };
        Assert.NotNull(Pipeline.Run(job with { Mask = Scene.File("orientation-6.png") }).Field);
        Scene.Refusal(
            "mask_shape_mismatch", () => Pipeline.Run(job with { Mask = Scene.Noise(48, 64, 1).PngsaveBuffer() }), "48 x 64", "64 x 48");
        Scene.Refusal("unsupported_format", () => Pipeline.Run(job with { Mask = "text"u8.ToArray() }), "mask");
    }

    [Fact]
    public void A_saved_field_is_refused_for_a_picture_of_another_size()
    {
        var field = KernelFile.Read(
            """{"version":1,"kind":"camera","width":9,"height":9,"focalLength":9,"poses":[[0,0,0,1]]}"""u8.ToArray());
        Scene.Refusal(
            "field_size_mismatch", () => Pipeline.Run(new JobInput(Scene.File("plain.png"), new()) { Kernel = field }), "9 x 9");
    }

    [Fact]
    public void A_report_that_was_stored_without_a_field_has_a_uniform_one()
    {
        var stored = JsonSerializer.SerializeToNode(Scene.Pass(Scene.File("plain.png")).Report)!.AsObject();
        Assert.True(stored.Remove(nameof(JobReport.Field)));
        Assert.Equal(FieldKind.Uniform, stored.Deserialize<JobReport>()!.Field!.Kind);
    }

    [Fact]
    public void Cancelling_stops_a_codec_in_the_middle_and_is_not_taken_for_damage()
    {
        using var stop = new CancellationTokenSource();
        var endless = Scene.Noise(100, 100, 1).Replicate(10_000, 10_000);
        Assert.Throws<OperationCanceledException>(() => endless.Compute(
            image =>
            {
                stop.CancelAfter(50);
                return image.Avg();
            },
            stop.Token));
        Assert.Throws<OperationCanceledException>(
            () => Pipeline.Run(new JobInput(Scene.File("plain.png"), new JobSettings()), null, stop.Token));
    }
}
