using Deblur.Kernels;

namespace Deblur.Methods.Spectral;

/// <summary>Section II-C: min ‖B − I∗K‖² + λ‖∇I‖₁ + α·h(K) with K on the simplex, in I and in K by turns.</summary>
/// <param name="balance">α, as a multiple of <see cref="BalancedAlpha"/>.</param>
/// <param name="lambda">λ at the end.</param>
/// <param name="iterations">Turns of each step.</param>
internal sealed class SpectralSolver(float balance, float lambda, int iterations)
{
    // λ starts this many times too high, and falls geometrically. Otherwise I and K hold each other near their start.
    private const float FirstLambdaFactor = 10;

    // For the same reason, the image step uses K moved on by this share of its last change.
    private const float Momentum = 0.7f;

    // No blur has a huge h, and would balance with a tiny α. So for this share of the turns, h counts as at most this times its least.
    private const float EscapeShare = 0.2f;
    private const float EscapeFactor = 4;

    // The solver's steps for I in each turn.
    private const int ImageSteps = 3;

    // Its steps for K in each turn.
    private const int KernelSteps = 60;

    public Plane Run(Plane blurred, KernelRegulariser regulariser, RunContext run)
    {
        using var minimiser = regulariser.Minimiser();
        var least = regulariser.ValueAt(minimiser);
        using var canvas = Canvas.OfPixels(blurred, minimiser.Width);
        using var image = new ImageStep(canvas);
        var kernel = KernelCleanup.Point(minimiser.Width, minimiser.Height);
        using Plane hessian = regulariser.Response(canvas.Fft), ahead = kernel.Clone();
        for (var iteration = 0; iteration < iterations; iteration++)
        {
            var done = (float)iteration / iterations;
            run.Report(done);
            using var transfer = canvas.Fft.Transfer(ahead);
            image.Improve(transfer, lambda * MathF.Pow(FirstLambdaFactor, 1 - done), ImageSteps);
            canvas.Refill(transfer, image.Sharp);

            var h = Math.Clamp(regulariser.ValueAt(kernel), least, done < EscapeShare ? EscapeFactor * least : double.MaxValue);
            using var ridge = hessian.Clone();
            ridge.Scale(balance * BalancedAlpha(image.Cost, h));
            using var equations = canvas.Equations(image.Sharp, kernel.Width, ridge);
            kernel.Values.CopyTo(ahead.Values);
            Simplex.Minimise(kernel, equations.Apply, equations.RightSide, equations.Norm, KernelSteps);
            ahead.Scale(-Momentum);
            ahead.AddScaled(kernel, 1 + Momentum);
        }

        return kernel;
    }

    // Scaling K by c and I by 1/c keeps the fit, and turns the priors into λ‖∇I‖₁/c + α·h·c². At this α, that is least at c = 1.
    // Far below it, K gains by passing more of every frequency, which on the simplex is the collapse to no blur.
    private static float BalancedAlpha(double imageCost, double h) => (float)(imageCost / (2 * h));
}
