using System.Numerics;
using Deblur.Survey;

namespace Deblur.Evidence;

/// <summary>
/// Directions in which a kernel's weights should change for its power spectrum to match a view's better. They are reweighted gradients of a
/// simplified form of <see cref="SpectralEvidence"/>'s likelihood, and are inputs to the network that corrects kernels. The constants must
/// match those in training/recipe/kernels.py.
/// </summary>
internal static class SpectralGradient
{
    // The noise-to-signal ratio s in the model |K|² + s·L, where L is the Laplacian's frequency response.
    private const float Noise = 0.004f;

    // Added to that model, to keep it positive at the kernel's zeros.
    private const float LeastTransfer = 1e-5f;

    // The value of L at which a frequency has half weight: about 0.036 cycles per pixel. Lower frequencies fade out.
    private const float BandFrom = 0.05f;

    // Tail parameter of the Student likelihood. With u = observed power / modelled power, the log-likelihood's derivative with respect to
    // the log of the modelled power is 3·u / (Tail + u) − 1.
    private const float Tail = 2;

    // Replaces the 3 in that derivative, so that it averages about 0 when the model is right and u is exponentially distributed, as in a
    // periodogram.
    private const float Unbiased = 3.75f;

    // Scales the first of the two output planes.
    private const float PassbandGain = 4;

    /// <summary>
    /// Two planes of the kernel's size. The first emphasises the frequencies that the kernel passes. The second is divided by the modelled
    /// amplitude, which gives more weight to the frequencies near its zeros.
    /// </summary>
    public static Planes On(Plane kernel, EstimationView view)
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
