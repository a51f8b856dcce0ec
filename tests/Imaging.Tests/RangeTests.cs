using Deblur.Imaging.Tiff;
using Deblur.Ranges;
using static Deblur.Imaging.Tests.Specimen;

namespace Deblur.Imaging.Tests;

/// <summary>The result must not depend on the part of the range that a picture's values lie in.</summary>
public class RangeTests
{
    private const double Tolerance = 0.3;

    private static readonly DeblurOptions Known = new() { Kernel = Specimen.Kernel.Kernel, Finish = Finish.Plain };

    [Fact]
    public void The_ordinary_file_gains_much() => Assert.InRange(OrdinaryGain, 12, 30);

    [Theory]
    [InlineData(16383)]
    [InlineData(13107)]
    [InlineData(4095)]
    [InlineData(1310)]
    [InlineData(1023)]
    public void A_narrow_picture_gains_as_much_and_keeps_its_range(double scale)
    {
        var result = Values(Restore(Tiff<ushort>(Blurred, scale)));
        Assert.Equal(OrdinaryGain, Gain(result, scale), Tolerance);
        Assert.InRange(result.Max(), 0.9 * scale, double.IsPow2(scale + 1) ? scale : 1.1 * scale);
    }

    [Fact]
    public void A_pale_picture_gains_as_much() =>
        Assert.InRange(Gain(Values(Restore(Tiff<ushort>(Blurred, 6000, 30_000))), 6000, 30_000), OrdinaryGain - 0.6, 30);

    [Fact]
    public void The_library_stretches_too_and_measures_in_the_pictures_own_values()
    {
        var (full, narrow) = (Run(65535), Run(4095));
        Assert.Equal(full.Isnr!.Value, narrow.Isnr!.Value, Tolerance);
        Assert.Equal(full.Psnr!.Value + 20 * Math.Log10(16), narrow.Psnr!.Value, Tolerance);
        Assert.Equal(16, full.Noise / narrow.Noise, 0.2);
        Assert.Equal(1, narrow.ErrorRatio!.Value, 0.001);

        static QualityMetrics Run(double white) => Deblurrer.Deblur(
            new Picture(As<ushort>(Blurred, white), Side, Side, 1),
            Known with { ReferenceKernel = Known.Kernel, Reference = new(As<ushort>(Sharp, white), Side, Side, 1) })
            .Metrics;
    }

    [Theory]
    [InlineData(4095)]
    [InlineData(3000)]
    public void Clipping_is_recognised_at_the_datas_own_white(int white)
    {
        var clipped = Array.ConvertAll(Blurred, value => Math.Min(1, 1.4 * value));
        var job = new JobInput([], new JobSettings { Light = Light.Linear }) { Kernel = Specimen.Kernel };
        var full = Values(Pipeline.Run(job with { Image = Tiff<ushort>(clipped, 65535) }));
        var narrow = Values(Pipeline.Run(job with { Image = Tiff<ushort>(clipped, white) }));
        Assert.Equal(white, narrow.Max());
        Assert.InRange(full.Zip(narrow, (a, b) => Math.Abs(a / 65535 - b / white)).Average(), 0, 0.002);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Hot_pixels_neither_hide_the_range_nor_ring(int count)
    {
        var hot = As<ushort>(Blurred, 4095);
        hot.AsSpan(40 * Side + 40, count).Fill(ushort.MaxValue);
        var result = Values(Restore(TiffWriter.File([Page(hot)])));
        Assert.Equal(OrdinaryGain, Gain(result, 4095), Tolerance);
        Assert.Equal(ushort.MaxValue, result[40 * Side + 40]);
    }

    [Fact]
    public void Stars_come_back_far_brighter_than_anything_in_their_blurred_picture()
    {
        double[] stars = [.. Enumerable.Range(0, Side * Side).Select(at => at % 401 == 200 ? 0.9 : 0.01)];
        var blurred = Blur(stars, noise: 0.0005);
        Assert.InRange(blurred.Max(), 0, 0.25);
        Assert.InRange(Gain(Values(Restore(Tiff<ushort>(blurred, 65535))), 65535, 0, stars, blurred), 15, 60);
        Assert.InRange(Gain(Values(Restore(Tiff<float>(blurred, 1e4))), 1e4, 0, stars, blurred), 15, 60);
    }

    [Theory]
    [InlineData(1.0, 0)]
    [InlineData(0.1, 2)]
    public void A_full_range_picture_and_a_night_with_one_small_lamp_go_to_the_stages_as_they_are(double brightness, int lamp)
    {
        var samples = As<ushort>(Blurred, 65535 * brightness);
        for (var y = 70; y < 70 + lamp; y++)
        {
            samples.AsSpan(y * Side + 30, lamp).Fill(ushort.MaxValue);
        }

        var picture = new Picture(samples, Side, Side, 1);
        var (_, correction) = Deblurrer.Run(picture, Known, ValueRange.Full, RunContext.Alone);
        Assert.Same(picture, correction.Before);
    }

    [Fact]
    public void Alpha_and_what_lies_under_it_have_no_say()
    {
        ushort[] samples =
            [.. As<ushort>(Blurred, 4095).SelectMany((grey, at) => at < 3 * Side ? [65535, 0] : new ushort[] { grey, 65535 })];
        var result = Deblurrer.Deblur(new Picture(samples, Side, Side, 2), Known).Picture.Samples.ToArray();
        Assert.Equal(OrdinaryGain, Gain([.. result.Where((_, at) => at % 2 == 0).Select(grey => (double)grey)], 4095), 0.5);
        Assert.Equal(samples.Where((_, at) => at % 2 == 1), result.Where((_, at) => at % 2 == 1));
    }
}
