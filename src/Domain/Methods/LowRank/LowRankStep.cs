using Deblur.Kernels;
using MathNet.Numerics.LinearAlgebra.Double;

namespace Deblur.Methods.LowRank;

/// <summary>Algorithm 1: the kernel by least squares, with the log-det of its singular values as the prior.</summary>
internal sealed class LowRankStep(float mu, float tau, float delta, int iterations)
{
    // The steps of conjugate gradients for the kernel's least squares.
    private const int SolverSteps = 6;

    // The proximal steps that lower the kernel's rank.
    private const int ProximalSteps = 10;

    public void Improve(Plane kernel, KernelEquations equations, RunContext run)
    {
        for (var j = 0; j < iterations; j++)
        {
            // The two lines of eq. 22. Ψ starts from k, and so can take its place.
            var tie = j == 0 ? 0 : mu * MathF.Exp(j - iterations);
            using var rightSide = equations.RightSide.Clone();
            rightSide.AddScaled(kernel, tie);
            ConjugateGradients.Improve(kernel, Apply, rightSide, SolverSteps, run);
            if (tau > 0)
            {
                LowerRank(kernel);
            }

            kernel.Normalise();

            void Apply(Plane source, Plane product)
            {
                equations.Apply(source, product);
                product.AddScaled(source, tie);
            }
        }
    }

    /// <summary>Eqs. 24 and 26. Every step shrinks the same matrix, so one decomposition serves them all.</summary>
    public void LowerRank(Plane kernel)
    {
        var columns = new double[kernel.Length];
        for (var i = 0; i < columns.Length; i++)
        {
            columns[i] = kernel.Values[i];
        }

        var svd = new DenseMatrix(kernel.Width, kernel.Height, columns).Svd();
        using var across = Plane.Uninitialised(kernel.Width, 1);
        kernel.Values.Clear();
        for (var i = 0; i < svd.S.Count && Shrunk(svd.S[i]) is > 0 and var value; i++)
        {
            for (var x = 0; x < kernel.Width; x++)
            {
                across[x, 0] = (float)svd.U[x, i];
            }

            for (var y = 0; y < kernel.Height; y++)
            {
                Pointwise.AddScaled(kernel.Row(y), across.Values, (float)(value * svd.VT[i, y]));
            }
        }
    }

    private double Shrunk(double singularValue)
    {
        var value = 1.0;
        for (var step = 0; step < ProximalSteps; step++)
        {
            value = Math.Max(0, singularValue - tau / (value + delta));
        }

        return value;
    }
}
