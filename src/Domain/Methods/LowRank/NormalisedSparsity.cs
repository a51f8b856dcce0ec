using System.Numerics;
using System.Numerics.Tensors;

namespace Deblur.Methods.LowRank;

/// <summary>The image step, min λ‖k∗x − y‖² + ‖x‖₁/‖x‖₂ on gradients: Algorithm 3 of Krishnan, Tay and Fergus 2011.</summary>
/// <param name="lambda">λ.</param>
/// <param name="area">The level's <see cref="Canvas.RelativeArea"/>, which frees λ of its size.</param>
internal sealed class NormalisedSparsity(float lambda, float area)
{
    // Of each blurred gradient, at a relative area of 1.
    private const float StandardNorm = 6;

    // Keeps a plain picture from dividing by zero.
    private const float LeastNorm = 0.01f;

    // The number of times that the norm in the denominator is brought up to date.
    private const int OuterSteps = 2;

    // The shrinkage steps after each of those.
    private const int InnerSteps = 10;

    /// <summary>Scales a blurred gradient to the norm that λ assumes.</summary>
    public void Standardise(Plane gradient) => gradient.Scale(StandardNorm / Math.Max(Norm(gradient), LeastNorm));

    public void Improve(Planes sharp, Canvas canvas, Spectrum transfer, RunContext run)
    {
        using Plane power = transfer.Power(), product = canvas.Fft.NewPlane();
        for (var channel = 0; channel < sharp.Count; channel++)
        {
            using var correlated = canvas.Correlated(transfer, channel);
            for (var outer = 0; outer < OuterSteps; outer++)
            {
                // With its denominator held, the prior is an l1 norm. Without the floor, shrinking would feed on itself.
                var threshold = 1 / (2 * lambda * Math.Max(Norm(sharp[channel]), StandardNorm));
                using var ahead = sharp[channel].Clone();
                for (var inner = 0; inner < InnerSteps; inner++)
                {
                    run.ThrowIfCancelled();
                    canvas.Filter(ahead, power, product);
                    Shrink(sharp[channel], ahead, product, correlated, threshold, inner / (inner + 3f));
                }
            }
        }
    }

    // One step of iterative shrinkage, with momentum. Its length can be 1, since no frequency of a kernel exceeds that.
    private static void Shrink(Plane gradient, Plane ahead, Plane product, Plane correlated, float threshold, float momentum)
    {
        Span<Vector<float>> x = gradient.Vectors, z = ahead.Vectors, az = product.Vectors, b = correlated.Vectors;
        var limit = new Vector<float>(threshold);
        for (var i = 0; i < x.Length; i++)
        {
            var moved = z[i] - az[i] + b[i];
            var next = moved - Vector.ClampNative(moved, -limit, limit);
            z[i] = next + momentum * (next - x[i]);
            x[i] = next;
        }
    }

    private float Norm(Plane gradient) => TensorPrimitives.Norm(gradient.Values) / MathF.Sqrt(area);
}
