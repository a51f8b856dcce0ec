using Deblur.Kernels;
using Deblur.Methods;
using MathNet.Numerics.LinearAlgebra;

namespace Deblur.Tests.Methods;

public class CanvasTests
{
    [Fact]
    public void The_kernel_equations_are_those_of_the_dense_least_squares()
    {
        using var canvas = Canvas.OfGradients(Scenes.Noise(11, 9, 1), 5);
        using var sharp = new Planes(2, seed => Scenes.Noise(canvas.Fft.Width, canvas.Fft.Height, seed + 2));
        using var ridge = canvas.Fft.Response((_, _) => 7);
        using var equations = canvas.Equations(sharp, 5, ridge);
        using Plane kernel = Scenes.Noise(5, 5, 4), product = kernel.Like();
        equations.Apply(kernel, product);

        var x = Dense.CircularConvolution(sharp[0], 5).Stack(Dense.CircularConvolution(sharp[1], 5));
        var y = Vector<double>.Build.DenseOfEnumerable(canvas.Blurred[0].ToVector().Concat(canvas.Blurred[1].ToVector()));
        Dense.AssertClose(y * x, equations.RightSide, 1e-4);
        Dense.AssertClose(x * kernel.ToVector() * x + 7 * kernel.ToVector(), product, 1e-4);
    }

    [Fact]
    public void Refilling_predicts_the_margin_and_keeps_what_was_seen()
    {
        using Plane seen = Scenes.Noise(11, 9, 1), kernel = Scenes.Hook(5).ToPlane();
        using var canvas = Canvas.OfPixels(seen, 5);
        using var sharp = new Planes(1, _ => Scenes.Noise(canvas.Fft.Width, canvas.Fft.Height, 2));
        canvas.Refill(canvas.Fft.Transfer(kernel), sharp);

        using var expected = (Dense.CircularConvolution(sharp[0], 5) * kernel.ToVector()).ToPlane(canvas.Fft.Width);
        expected.Paste(seen, 0, 0);
        Scenes.AssertClose(expected, canvas.Blurred[0], 1e-5);
    }

    [Fact]
    public void Correlating_is_the_adjoint_of_blurring()
    {
        using var canvas = Canvas.OfPixels(Scenes.Noise(11, 9, 1), 5);
        using Plane kernel = Scenes.Hook(5).ToPlane(), sharp = Scenes.Noise(canvas.Fft.Width, canvas.Fft.Height, 2);
        using var correlated = canvas.Correlated(canvas.Fft.Transfer(kernel), 0);
        Assert.Equal(Dense.CircularConvolution(sharp, 5) * kernel.ToVector() * canvas.Blurred[0].ToVector(), correlated.Dot(sharp), 1e-3);
    }
}
