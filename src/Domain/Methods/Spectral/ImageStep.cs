using System.Numerics;
using System.Numerics.Tensors;

namespace Deblur.Methods.Spectral;

/// <summary>min ‖B − I∗K‖² + λ‖∇I‖₁ by ADMM. It resumes where it stopped, so a few steps follow a slowly changing kernel.</summary>
internal sealed class ImageStep(Canvas canvas) : IDisposable
{
    // Gradients are shrunk by this much, which sets the penalty of the splitting.
    private const float Shrinkage = 0.03f;

    private readonly Planes _duals = new(2, _ => Plane.Zeros(canvas.Fft.Width, canvas.Fft.Height));
    private readonly Plane _laplacian = canvas.Fft.Laplacian();

    /// <summary>I, which starts as B.</summary>
    public Planes Sharp { get; } = canvas.Blurred.Map(plane => plane.Clone());

    /// <summary>λ‖∇I‖₁, as the last step began.</summary>
    public double Cost { get; private set; }

    public void Improve(Spectrum transfer, float lambda, int steps)
    {
        var (fft, penalty) = (canvas.Fft, lambda / (2 * Shrinkage));
        using Spectrum data = fft.Forward(canvas.Blurred[0]), spectrum = fft.NewSpectrum();
        data.SetConjugateProduct(transfer, data);
        using var inverse = transfer.Power();
        inverse.AddScaled(_laplacian, penalty);
        TensorPrimitives.Divide(1, inverse.Values, inverse.Values);
        for (var step = 0; step < steps; step++)
        {
            using var gradients = Canvas.Gradients(Sharp[0]);
            Cost = lambda * Shrink(gradients, penalty);
            Differences.Adjoint(gradients[0], gradients[1], Sharp[0]);
            fft.Forward(Sharp[0], spectrum);
            spectrum.AddScaled(data, 1);
            spectrum.Multiply(inverse);
            fft.Inverse(spectrum, Sharp[0]);
        }
    }

    public void Dispose()
    {
        _duals.Dispose();
        _laplacian.Dispose();
        Sharp.Dispose();
    }

    // Updates the duals, replaces the gradients by the penalty times their target, and returns their total length.
    private float Shrink(Planes gradients, float penalty)
    {
        Span<Vector<float>> dx = gradients[0].Vectors, dy = gradients[1].Vectors, ux = _duals[0].Vectors, uy = _duals[1].Vectors;
        var (limit, total) = (new Vector<float>(Shrinkage), Vector<float>.Zero);
        for (var i = 0; i < dx.Length; i++)
        {
            total += Vector.SquareRoot(dx[i] * dx[i] + dy[i] * dy[i]);
            Vector<float> x = dx[i] + ux[i], y = dy[i] + uy[i];
            var removed = limit / Vector.MaxNative(Vector.SquareRoot(x * x + y * y), limit);
            (ux[i], uy[i]) = (removed * x, removed * y);
            (dx[i], dy[i]) = (penalty * (x - 2 * ux[i]), penalty * (y - 2 * uy[i]));
        }

        return Vector.Sum(total);
    }
}
