using System.Numerics;

namespace Deblur.Methods.NonLocal;

/// <summary>The first line of eq. 11: sharp gradients by least squares, with weights that spare only salient structure.</summary>
internal sealed class GradientStep(float eta, int patchRadius, int steps)
{
    // The weights against the data. At 1, a rejected gradient keeps up to half of its blurred value, and votes for no blur.
    private const float Strength = 3;

    // Keeps eq. 12 from 0 / 0 in a flat picture.
    private const float LeastEta = 1e-9f;

    public void Improve(Planes sharp, Canvas canvas, Spectrum transfer, RunContext run)
    {
        using var power = transfer.Power();
        for (var channel = 0; channel < sharp.Count; channel++)
        {
            using Plane weights = Weights(sharp[channel]), rightSide = canvas.Correlated(transfer, channel);
            ConjugateGradients.Improve(sharp[channel], Apply, rightSide, steps, run);

            void Apply(Plane source, Plane product)
            {
                canvas.Filter(source, power, product);
                Span<Vector<float>> sum = product.Vectors, w = weights.Vectors, x = source.Vectors;
                for (var i = 0; i < sum.Length; i++)
                {
                    sum[i] += Strength * w[i] * x[i];
                }
            }
        }
    }

    /// <summary>Eq. 12: η / (η + |x|·‖p‖), where p is the patch around each gradient x.</summary>
    public Plane Weights(Plane gradient)
    {
        using var squares = gradient.Clone();
        squares.Multiply(gradient);
        var weights = squares.BoxMean(patchRadius);
        var offset = new Vector<float>(Math.Max(eta, LeastEta));
        float side = 2 * patchRadius + 1;
        Span<Vector<float>> w = weights.Vectors, x = gradient.Vectors;
        for (var i = 0; i < w.Length; i++)
        {
            var patchNorm = side * Vector.SquareRoot(Vector.Abs(w[i]));
            w[i] = offset / (offset + Vector.Abs(x[i]) * patchNorm);
        }

        return weights;
    }
}
