using Deblur.Kernels;
using Deblur.Methods;
using Deblur.Methods.LowRank;

namespace Deblur.Tests.Methods.LowRank;

public class LowRankTests
{
    [Fact]
    public void The_proximal_iteration_shrinks_a_large_singular_value_and_removes_a_small_one()
    {
        const float Tau = 0.01f, Delta = 0.001f;
        var (left, right) = (Dense.Random(7, 7, 1).QR().Q, Dense.Random(7, 7, 2).QR().Q);
        using var kernel = Plane.From(7, 7, (x, y) => (float)(0.5 * left[y, 0] * right[x, 0] + 0.1 * left[y, 1] * right[x, 1]));
        new LowRankStep(1, Tau, Delta, 1).LowerRank(kernel);

        // The larger root of s = 0.5 − τ / (s + δ). For 0.1 there is none.
        var kept = (0.5 - Delta + Math.Sqrt(Math.Pow(0.5 + Delta, 2) - 4 * Tau)) / 2;
        Scenes.AssertClose(Plane.From(7, 7, (x, y) => (float)(kept * left[y, 0] * right[x, 0])), kernel, 1e-5);
    }

    [Fact]
    public void The_low_rank_term_keeps_noise_out_of_an_oversized_kernel()
    {
        using var truth = Plane.From(21, 21, (x, y) => Math.Abs(x - 10) < 3 && Math.Abs(y - 10) < 2 ? 1 / 15f : 0);
        using var canvas = Canvas.OfPixels(Plane.Zeros(43, 43), 21);
        using var sharp = new Planes(1, _ => Scenes.Noise(canvas.Fft.Width, canvas.Fft.Height, 1));
        var blurred = Dense.CircularConvolution(sharp[0], 21) * truth.ToVector() + 0.1 * Scenes.Noise(sharp[0].Length, 1, 2).ToVector();
        canvas.Blurred[0].Paste(blurred.ToPlane(canvas.Fft.Width), 0, 0);
        using var equations = canvas.Equations(sharp, 21);
        Assert.InRange(Error(1e-4f), 0, Error(0) / 2);

        double Error(float tau)
        {
            using var kernel = KernelCleanup.Point(21, 21);
            new LowRankStep(1, tau, 1e-3f, 4).Improve(kernel, equations, RunContext.Alone);
            return (kernel.ToVector() - truth.ToVector()).L1Norm();
        }
    }

    [Fact]
    public void With_no_blur_the_image_step_is_a_soft_threshold()
    {
        using var canvas = Canvas.OfPixels(Scenes.Noise(13, 13, 1), 3);
        var step = new NormalisedSparsity(0.25f, 1);
        step.Standardise(canvas.Blurred[0]);
        using var sharp = canvas.Blurred.Map(plane => plane.Clone());
        step.Improve(sharp, canvas, canvas.Fft.Transfer(KernelCleanup.Point(3, 3)), RunContext.Alone);

        var blurred = canvas.Blurred[0].ToVector();
        var threshold = 1 / (2 * 0.25 * blurred.L2Norm());
        Dense.AssertClose(blurred.Map(y => Math.Sign(y) * Math.Max(0, Math.Abs(y) - threshold)), sharp[0], 1e-4);
    }
}
