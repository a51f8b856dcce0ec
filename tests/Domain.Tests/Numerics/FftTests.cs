using System.Numerics;

namespace Deblur.Tests.Numerics;

[Trait("Category", "Vectors")]
public class FftTests
{
    public static TheoryData<int> Lengths => [.. Enumerable.Range(2, 511).Where(FftLength.IsSupported)];

    [Theory]
    [MemberData(nameof(Lengths))]
    public void Every_length_matches_a_plain_DFT_along_both_axes(int length)
    {
        AssertMatchesPlainDft(length, 6);
        AssertMatchesPlainDft(5, length);
    }

    [Theory]
    [InlineData(64, 64)]
    [InlineData(48, 45)]
    [InlineData(100, 36)]
    public void Whole_and_partial_vectors_match_a_plain_DFT(int width, int height) => AssertMatchesPlainDft(width, height);

    [Theory]
    [InlineData(7)]
    [InlineData(22)]
    [InlineData(0)]
    public void Other_lengths_are_refused(int length) => Assert.Throws<ArgumentOutOfRangeException>(() => new Fft(length, 8));

    [Fact]
    public void A_plane_of_another_size_is_refused()
    {
        using var plane = Plane.Zeros(8, 8);
        Assert.Throws<ArgumentException>(() => new Fft(16, 8).Forward(plane));
    }

    [Theory]
    [InlineData(32, 30)]
    [InlineData(20, 15)]
    public void Multiplicity_gives_Parsevals_sum(int width, int height)
    {
        var fft = new Fft(width, height);
        using var plane = Scenes.Noise(width, height, seed: 1);
        using var spectrum = fft.Forward(plane);
        using Plane power = spectrum.Power(), multiplicity = fft.Multiplicity();
        Assert.Equal(plane.Dot(plane), power.Dot(multiplicity) / plane.Length, 1e-2);
    }

    [Fact]
    public void The_Laplacian_response_is_the_gradient_and_its_adjoint()
    {
        var fft = new Fft(40, 18);
        using Plane plane = Scenes.Noise(40, 18, seed: 2), dx = plane.Like(), dy = plane.Like(), direct = plane.Like();
        Differences.Gradient(plane, dx, dy);
        Differences.Adjoint(dx, dy, direct);

        using var spectrum = fft.Forward(plane);
        using var laplacian = fft.Laplacian();
        spectrum.Multiply(laplacian);
        fft.Inverse(spectrum, plane);
        Scenes.AssertClose(direct, plane, 1e-4);
    }

    [Fact]
    public void A_blurred_point_looks_like_the_kernel()
    {
        var fft = new Fft(16, 12);
        using Plane kernel = Scenes.Noise(5, 3, seed: 3), plane = Plane.Zeros(16, 12);
        plane[6, 4] = 1;
        using Spectrum spectrum = fft.Forward(plane), transfer = fft.Transfer(kernel);
        spectrum.SetProduct(transfer, spectrum);
        fft.Inverse(spectrum, plane);
        Scenes.AssertClose(kernel, plane.Crop(new Region(4, 3, 5, 3)), 1e-5);
    }

    private static void AssertMatchesPlainDft(int width, int height)
    {
        var fft = new Fft(width, height);
        using Plane plane = Scenes.Noise(width, height, seed: width), back = plane.Like();
        using var spectrum = fft.Forward(plane);
        var rows = Enumerable.Range(0, height).Select(y => Dft([.. plane.Row(y).ToArray().Select(v => new Complex(v, 0))])).ToArray();
        for (var kx = 0; kx < width; kx++)
        {
            var column = Dft([.. rows.Select(row => row[kx])]);
            for (var ky = 0; ky <= height / 2; ky++)
            {
                var actual = new Complex(spectrum.Re.Values[fft.IndexOf(kx, ky)], spectrum.Im.Values[fft.IndexOf(kx, ky)]);
                Assert.InRange((actual - column[ky]).Magnitude, 0, 3e-6 * Math.Sqrt(plane.Length));
            }
        }

        fft.Inverse(spectrum, back);
        Scenes.AssertClose(plane, back, 3e-6);
    }

    private static Complex[] Dft(Complex[] values)
    {
        var n = values.Length;
        var roots = Enumerable.Range(0, n).Select(i => Complex.FromPolarCoordinates(1, -2 * Math.PI * i / n)).ToArray();
        var result = new Complex[n];
        for (var k = 0; k < n; k++)
        {
            for (var i = 0; i < n; i++)
            {
                result[k] += values[i] * roots[i * k % n];
            }
        }

        return result;
    }
}
