using Deblur.Imaging.Tiff;
using static Deblur.Imaging.Tests.Specimen;

namespace Deblur.Imaging.Tests;

public class MeasuredKernelTests
{
    private static readonly byte[] Photo = Tiff<ushort>(Blurred, 65535);

    [Theory]
    [InlineData("tiff", 31, 200, 5)]
    [InlineData("tiff", 61, 20_000, 25)]
    [InlineData("tiff", 15, 100, 0)]
    [InlineData("tiff", 41, 0, 20)]
    [InlineData("float", 31, 0, 30)]
    [InlineData("csv", 31, -50, 10)]
    [InlineData("csv", 11, 300, 10)]
    public void A_photographed_point_restores_within_a_decibel_of_the_clean_kernel(string form, int side, double level, double noise)
    {
        var values = Photographed(side, level, noise);
        var kernel = KernelFile.Read(form switch
        {
            "csv" => Csv(values, side),
            "float" => TiffWriter.File([Page(As<float>(values), side)]),
            _ => TiffWriter.File([Page(As<ushort>(values), side)]),
        });
        var result = Restore(Photo, kernel);
        Assert.Equal(OrdinaryGain, Gain(Values(result), 65535), 1.0);
        Assert.Contains("background", Assert.Single(result.Report.Warnings));
    }

    [Fact]
    public void A_hot_pixel_in_the_background_goes_with_it()
    {
        var values = Photographed(31, 200, 5);
        values[3 * 31 + 4] = 2500;
        Assert.Equal(0, KernelFile.Read(Csv(values, 31)).Kernel[4, 3]);
    }

    [Theory]
    [InlineData("gaussian", 9)]
    [InlineData("gaussian", 21)]
    [InlineData("wings", 31)]
    [InlineData("disc", 9)]
    [InlineData("box", 9)]
    [InlineData("line", 9)]
    public void A_computed_kernel_is_left_as_it_is_though_it_reaches_its_border(string shape, int side)
    {
        double[] values = [.. Enumerable.Range(0, side * side).Select(at => Weight(at % side - side / 2, at / side - side / 2))];
        var file = KernelFile.Read(Csv(values, side));
        Assert.Empty(file.Notices);
        Assert.Equal(As<float>(values, 1 / values.Sum()), file.Kernel.Weights.ToArray(), (a, b) => Math.Abs(a - b) < 1e-6);

        double Weight(int x, int y) => shape switch
        {
            "gaussian" => Math.Exp(-(x * x + y * y) / 8.0),
            "wings" => 1 / (1 + (x * x + y * y) / 4.0),
            "disc" => Math.Clamp(4.8 - double.Hypot(x, y), 0, 1),
            "line" => x == y ? 1 : 0,
            _ => 1,
        };
    }

    [Fact]
    public void A_kernel_of_several_pages_is_refused()
    {
        var page = Page(As<ushort>(Weights, 60_000), 7);
        Scene.Refusal("invalid_kernel", () => KernelFile.Read(TiffWriter.File([page, page, page])), "3 pages");
    }

    private static double[] Photographed(int side, double level, double noise)
    {
        var (random, margin) = (new Random(side), (side - 7) / 2);
        var light = Enumerable.Range(0, side * side).Select(at => Light(at % side - margin, at / side - margin));
        return [.. light.Select(value => value + level + noise * random.Normal())];

        static double Light(int x, int y) => x is >= 0 and < 7 && y is >= 0 and < 7 ? 15_000 * Weights[7 * y + x] : 0;
    }
}
