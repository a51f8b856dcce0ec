using System.Text;

namespace Deblur.Imaging.Tests;

public class KernelFileTests
{
    private static readonly float[] Expected = [0.1f, 0.2f, 0, 0, 0.4f, 0.05f, 0, 0, 0.25f];

    [Theory]
    [InlineData("0.1,0.2,0\n0,0.4,0.05\n0,0,0.25\n")]
    [InlineData("0.1, 0.2, 0\r\n\r\n0, .4, .05\r\n0, 0, +0.25")]
    [InlineData("0.1,0.2,0\r0,0.4,0.05\r0,0,0.25\r\u001A")]
    [InlineData("0,1;0,2;0\n0;0,4;0,05\n0;0;0,25\n;;\n")]
    [InlineData("sep=;\n0.1;0.2;0;\n0;0.4;0.05;\n0;0;0.25;")]
    [InlineData("0,1\t0,2\t0\n0\t0,4\t0,05\n0\t0\t0,25")]
    [InlineData("0,1 0,2 0\n0 0,4 0,05\n0 0 0,25")]
    [InlineData("\"0,1\",\"0,2\",0\n0,\"0,4\",\"0,05\"\n0,0,\"0,25\"")]
    [InlineData("# numpy\n1.0e-01 2.0e-01 0.0e+00\n0.0e+00 4.0e-01 5.0E-02\n0.0e+00 0.0e+00 2.5e-01\n")]
    [InlineData("% MATLAB\n   0.1000   0.2000        0\n        0   0.4000   0.0500\n        0        0   0.2500\n")]
    [InlineData("2, 4, 0;\n0, 8, 1;\n0, 0, 5;")]
    [InlineData("Shake of 3 x 3; measured\n2,4,0\n0,8,1\n0,0,5")]
    [InlineData("Kernel,,,\n,,,\n,2,4,0,\n,0,8,1,\n,0,0,5,")]
    [InlineData("V1,V2,V3\n2,4,0\n0,8,1\n0,0,5")]
    [InlineData(",0,1,2\n0,2,4,0\n1,0,8,1\n2,0,0,5")]
    [InlineData("0,1,2\n0.1,0.2,0\n0,0.4,0.05\n0,0,0.25")]
    [InlineData("2e300,4e300,0\n0,8e300,1e300\n0,0,5e300")]
    [InlineData("2e-60,4e-60,0\n0,8e-60,1e-60\n0,0,5e-60")]
    public void Every_spelling_in_every_encoding_gives_the_same_kernel(string text)
    {
        foreach (var encoding in new[] { Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode })
        {
            AssertExpected(KernelFile.Read(encoding.GetBytes(text)).Kernel);
            AssertExpected(KernelFile.Read([.. encoding.Preamble, .. encoding.GetBytes(text)]).Kernel);
        }
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("0,0\n0,0", "all zeros")]
    [InlineData("1,2,3\n4,NaN,6", "row 2, column 2")]
    [InlineData("#DIV/0!,#DIV/0!\n1,2", "row 1, column 1")]
    [InlineData("NA,NA,NA\n1,2,3", "row 1, column 1")]
    [InlineData("1,2,3\n4,1e999,6", "row 2, column 2")]
    [InlineData("O.1,0.2,0.3\n1,2,3", "'O.1'")]
    [InlineData("title\n1,2,3\n\n4,,6", "row 2, column 2 (line 4) is empty")]
    [InlineData("1,2,3\n4,5\n6,7,8", "row 2 (line 2) has 2 weights")]
    [InlineData("1,2\n3,4,5", "ragged")]
    [InlineData("1,2\n3", "line 1 has a comma, and line 2 has one weight")]
    [InlineData("1,2;\n3;", "decimal points")]
    [InlineData("title\n1\n2,3,4\n5", "line 3 has a comma")]
    [InlineData("0,-1,0\n-1,5,-1\n0,-1,0", "row 1, column 2 is negative")]
    [InlineData("1.5;2,5\n1;2", "points and commas")]
    [InlineData("250\t1,200\n300\t40", "thousands")]
    [InlineData("0,25\n0,5\n0,25", "decimal commas")]
    [InlineData("PK\u0003\u0004", "ZIP")]
    public void What_cannot_be_trusted_is_refused_with_the_place(string text, string words) =>
        Scene.Refusal("invalid_kernel", () => Read(text), words);

    [Fact]
    public void A_kernel_past_the_limit_is_refused()
    {
        Scene.Refusal("kernel_too_large", () => Read(string.Join(',', Enumerable.Repeat(1, 256))), "256 x 1", "255");
        Scene.Refusal("kernel_too_large", () => KernelFile.Read(Scene.Noise(300, 9, 1).PngsaveBuffer()), "300 x 9", "255");
        Scene.Refusal("kernel_too_large", () => KernelFile.Read(new byte[9 << 20]), "8 MB");
    }

    [Fact]
    public void Tiny_negative_noise_is_clipped_with_a_warning()
    {
        var file = Read("0.1,0.2,-1e-5\n\u22120.001,0.4,0.05\n0,0,0.25");
        AssertExpected(file.Kernel);
        Assert.Contains("2 in all", Assert.Single(file.Notices).Message);
    }

    [Fact]
    public void An_even_kernel_is_centred_on_the_cell_after_its_middle()
    {
        var file = Read("0,0\n0,1");
        Assert.Equal([0, 0, 0, 0, 1, 0, 0, 0, 0], file.Kernel.Weights.ToArray());
        Assert.Contains("Row 2, column 2", Assert.Single(file.Notices).Message);
    }

    [Fact]
    public void Counting_numbers_are_weights_unless_the_rest_is_a_whole_kernel() =>
        Assert.Equal(1 / 45f, Read("1,2,3\n4,5,6\n7,8,9").Kernel[0, 0]);

    [Fact]
    public void A_saved_kernel_reads_back_bit_for_bit_and_its_picture_nearly()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 100; trial++)
        {
            var (width, height) = (2 * random.Next(8) + 1, 2 * random.Next(8) + 1);
            var weights = Enumerable.Range(0, width * height).Select(_ => MathF.Pow(random.NextSingle(), 9));
            var kernel = new Kernel([.. weights], width, height);
            var read = Read(KernelFile.ToCsv(kernel));
            Assert.Equal((width, height, 0), (read.Kernel.Width, read.Kernel.Height, read.Notices.Count));
            Assert.Equal(kernel.Weights.ToArray(), read.Kernel.Weights.ToArray());
        }

        AssertExpected(KernelFile.Read(KernelFile.ToPng(new Kernel(Expected, 3, 3))).Kernel);
    }

    [Fact]
    public void A_kernel_drawn_dark_on_light_is_refused()
    {
        var inverted = Scene.Open(KernelFile.ToPng(new Kernel([0, 0, 0, 0, 1, 0, 0, 0, 0], 3, 3))).Invert();
        Scene.Refusal("invalid_kernel", () => KernelFile.Read(inverted.PngsaveBuffer()), "Invert");
    }

    private static KernelFile Read(string text) => KernelFile.Read(Encoding.UTF8.GetBytes(text));

    private static void AssertExpected(Kernel kernel)
    {
        Assert.Equal((3, 3), (kernel.Width, kernel.Height));
        Assert.Equal(Expected, kernel.Weights.ToArray(), (a, b) => Math.Abs(a - b) < 1e-5);
    }
}
