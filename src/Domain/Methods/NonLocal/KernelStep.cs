using System.Numerics;
using Deblur.Kernels;

namespace Deblur.Methods.NonLocal;

/// <summary>The second line of eq. 11: the kernel by least squares, with a ridge that varies by frequency and an l0.5 term.</summary>
internal static class KernelStep
{
    // Y in eq. 13 is the orthonormal transform times this.
    private const float SpectrumScale = 255;

    // Keeps the slope of √k finite at 0.
    private const float Softening = 1e-3f;
    private const int Steps = 10;

    /// <summary>Eq. 13, λap / (1 + |Y|), as a response; or, if it is not to be weighted, the plain ridge with the same mean.</summary>
    public static Plane Ridge(Plane blurred, Fft fft, float weight, bool weighted)
    {
        using var padded = blurred.PadPeriodic(fft.Width, fft.Height);
        using var spectrum = fft.Forward(padded);
        var ridge = spectrum.Power();
        var scale = SpectrumScale / MathF.Sqrt(blurred.Length);
        foreach (ref var value in ridge.Vectors)
        {
            value = new Vector<float>(weight) / (Vector<float>.One + scale * Vector.SquareRoot(value));
        }

        if (!weighted)
        {
            using var multiplicity = fft.Multiplicity();
            ridge.Values.Fill((float)(ridge.Dot(multiplicity) / padded.Length));
        }

        return ridge;
    }

    public static void Improve(Plane kernel, KernelEquations equations, float sparsity)
    {
        // The tangent of ½·λ·√k lies above it, so whatever lowers the cost with the tangent lowers the true cost.
        using var slopes = kernel.Clone();
        foreach (ref var slope in slopes.Vectors)
        {
            slope = new Vector<float>(sparsity / 4) / Vector.SquareRoot(slope + new Vector<float>(Softening));
        }

        equations.SolveNonNegative(kernel, 0, slopes, Steps);
        kernel.Normalise();
    }
}
