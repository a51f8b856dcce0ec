namespace Deblur.Imaging.Tests;

/// <summary>The samples that the README and the page show, with no options, against the scenes that samples/make draws.</summary>
public class SampleTests
{
    private static readonly Dictionary<string, (FieldKind Field, BlurVerdict Verdict, double LeastDecibels)> Expected = new()
    {
        ["shaken.jpg"] = (FieldKind.Uniform, BlurVerdict.Blurred, 9),
        ["turned.jpg"] = (FieldKind.Camera, BlurVerdict.Blurred, 3.5),
        ["night.jpg"] = (FieldKind.Uniform, BlurVerdict.Blurred, 8.5),
        ["moving.jpg"] = (FieldKind.Local, BlurVerdict.PartlyBlurred, 2),
        ["missed.jpg"] = (FieldKind.Layers, BlurVerdict.Blurred, 3),
        ["receipt.jpg"] = (FieldKind.Layers, BlurVerdict.PartlyBlurred, 3),
    };

    public static TheoryData<string> Names => [.. Directory.GetFiles(PathOf("Samples", "")).Select(path => Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_sample_is_restored_and_gains(string name)
    {
        var report = FileDeblurrer.Deblur(PathOf("Samples", name), Stream.Null, new() { Reference = PathOf("SharpSamples", name) });
        var (field, verdict, leastDecibels) = Expected[name];
        Assert.Equal((Outcome.Deblurred, field, verdict), (report.Outcome, report.Field?.Kind, report.Check?.Verdict));
        Assert.InRange(report.Metrics.Isnr!.Value, leastDecibels, 40);
    }

    private static string PathOf(string folder, string name) => Path.Combine(AppContext.BaseDirectory, folder, name);
}
