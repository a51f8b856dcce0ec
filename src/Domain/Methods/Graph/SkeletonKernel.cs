using System.Numerics;
using Deblur.Kernels;

namespace Deblur.Methods.Graph;

/// <summary>Eq. 21: the kernel that takes a skeleton's gradients to the blurred picture's.</summary>
internal static class SkeletonKernel
{
    // The steps of the non-negative least squares for the kernel.
    private const int Steps = 60;

    // Weights under this share of the kernel's peak are dropped.
    private const float FaintShare = 0.04f;

    // So is a detached piece with under this share of the kernel's sum.
    private const float SpeckShare = 0.04f;

    /// <summary>Uses only the gradients with more than <paramref name="weakEnergy"/> times their mean energy.</summary>
    public static void Improve(Plane kernel, Plane skeleton, Canvas gradients, float mu, float weakEnergy)
    {
        using var edges = Canvas.Gradients(skeleton);
        DropWeak(edges, weakEnergy * Canvas.MeanEnergy(edges));
        using var transfer = gradients.Fft.Transfer(kernel);
        gradients.Refill(transfer, edges);
        using var equations = gradients.Equations(edges, kernel.Width);
        using var noPenalties = Plane.Zeros(kernel.Width, kernel.Height);
        equations.SolveNonNegative(kernel, 2 * mu * Canvas.RelativeArea(gradients.Seen), noPenalties, Steps);
        kernel.Normalise();
        kernel.DropFaint(FaintShare);
        kernel.DropSpecks(SpeckShare);
    }

    // What is left of slopes and texture is still blurred, and would vote for no blur.
    private static void DropWeak(Planes edges, float leastEnergy)
    {
        Span<Vector<float>> dx = edges[0].Vectors, dy = edges[1].Vectors;
        for (var i = 0; i < dx.Length; i++)
        {
            var strong = Vector.GreaterThan(dx[i] * dx[i] + dy[i] * dy[i], new Vector<float>(leastEnergy));
            dx[i] = Vector.ConditionalSelect(strong, dx[i], Vector<float>.Zero);
            dy[i] = Vector.ConditionalSelect(strong, dy[i], Vector<float>.Zero);
        }
    }
}
