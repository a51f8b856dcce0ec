using System.Numerics;
using Deblur.Survey;

namespace Deblur.Evidence;

/// <summary>
/// How a kernel's weights should change for its spectrum to explain a view's: the slope of <see cref="SpectralEvidence"/>'s likelihood.
/// </summary>
internal static class SpectralPull
{
    private const float Noise = 0.004f, LeastTransfer = 1e-5f, BandFrom = 0.05f;

    // 3·u / (2 + u) is the Student likelihood's slope in the excess u. This factor makes its mean 1 for a periodogram.
    private const float Tail = 2, Unbiased = 3.75f;

    private const float PassbandGain = 4;

    /// <summary>Two planes like the kernel: with the stress on what it passes, and on its zeros.</summary>
    public static Planes On(Plane kernel, ScaledWindow view)
    {
        using var surprise = view.Fft.Transfer(kernel);
        using Plane modelled = surprise.Power(), factors = modelled.Like(), pull = view.Fft.NewPlane();
        Span<Vector<float>> model = modelled.Vectors, factor = factors.Vectors;
        Span<Vector<float>> seen = view.Power.Vectors, laplacian = view.Laplacian.Vectors;
        for (var i = 0; i < model.Length; i++)
        {
            model[i] += Noise * laplacian[i] + new Vector<float>(LeastTransfer);
            factor[i] = seen[i] / model[i];
        }

        Envelope.Smooth(factors, view.Fft);
        for (var i = 0; i < model.Length; i++)
        {
            var slope = Unbiased * seen[i] / (Tail * model[i] * Vector.Abs(factor[i]) + seen[i]) - Vector<float>.One;
            factor[i] = slope * laplacian[i] / (laplacian[i] + new Vector<float>(BandFrom));
            model[i] = factor[i] / Vector.SquareRoot(model[i]);
        }

        factors.Scale(PassbandGain);
        return new Planes(2, index =>
        {
            using var spectrum = surprise.Clone();
            spectrum.Multiply(index == 0 ? factors : modelled);
            view.Fft.Inverse(spectrum, pull);
            var cut = kernel.Like();
            cut.TakeFromOrigin(pull);
            return cut;
        });
    }
}
