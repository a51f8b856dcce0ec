using Deblur.Kernels;

namespace Deblur.Tests;

public class BlurShapeTests
{
    [Theory]
    [InlineData("disc:4.5")]
    [InlineData("gaussian:1.25")]
    [InlineData("line:20,-30")]
    public void A_shape_is_written_as_it_is_read(string text) =>
        Assert.Equal(text, BlurShape.Parse($" {text.ToUpperInvariant()} ").ToString());

    [Fact]
    public void A_line_rises_to_the_right_at_a_positive_angle()
    {
        var moments = KernelMoments.Of(BlurShape.Line(20, 30).ToKernel().ToPlane());
        Assert.Equal(-30, double.RadiansToDegrees(moments.Angle), 1.0);
        Assert.Equal(20, Math.Sqrt(12) * moments.Major, 0.5);
    }

    [Fact]
    public void It_restores_as_the_kernel_of_that_shape_does()
    {
        var photograph = Photograph.Of(Scenes.Disc(4));
        Assert.InRange(photograph.Deblur(new DeblurOptions { Shape = BlurShape.Disc(4) }).Metrics.Isnr!.Value, 4, 40);

        var both = new DeblurOptions { Shape = BlurShape.Disc(4), Kernel = photograph.Kernel };
        Assert.Contains("one of them", Assert.Throws<DeblurException>(() => photograph.Deblur(both)).Message);
    }

    [Fact]
    public void Any_text_gives_a_kernel_or_a_refusal()
    {
        var random = new Random(1);
        string[] names = ["disc", "gaussian", "line", "", "ring"];
        string[] numbers = ["0", "-1", "0.1", "3", "42", "126", "250", "1e99", "NaN", "", "x"];
        var accepted = Enumerable.Range(0, 600).Count(_ =>
        {
            try
            {
                var text = $"{names[random.Next(names.Length)]}:{string.Join(',', random.GetItems(numbers, random.Next(4)))}";
                Assert.Equal(1, BlurShape.Parse(text).ToKernel().Weights.ToArray().Sum(), 1e-2);
                return true;
            }
            catch (DeblurException refusal)
            {
                Assert.StartsWith("shape ", refusal.Message);
                return false;
            }
        });
        Assert.InRange(accepted, 20, 200);
    }
}
