namespace Deblur.Kernels;

/// <summary>
/// The normal equations of ‖k∗x − y‖² in k, summed over pairs of planes x and y. The two correlations are cut to the kernel's lags
/// once, so that applying XᵀX takes only an FFT of twice the kernel's size.
/// </summary>
internal sealed class KernelEquations : IDisposable
{
    private readonly Fft _fft;
    private readonly Plane _response, _placed;
    private readonly Spectrum _spectrum;

    /// <param name="fft">The FFT for the size of x and y, which should taper to zero at their borders.</param>
    /// <param name="power">The sum of |X|², to which a ridge or any other response may be added.</param>
    /// <param name="cross">The sum of conj(X)·Y. It is overwritten.</param>
    /// <param name="width">The kernel's width: odd, and at most half the FFT's.</param>
    /// <param name="height">The kernel's height, with the same limits.</param>
    public KernelEquations(Fft fft, Plane power, Spectrum cross, int width, int height)
    {
        using var correlation = fft.NewPlane();
        fft.Inverse(cross, correlation);
        RightSide = Plane.Uninitialised(width, height);
        RightSide.TakeFromOrigin(correlation);

        power.Values.CopyTo(cross.Re.Values);
        cross.Im.Values.Clear();
        fft.Inverse(cross, correlation);
        using var lags = Plane.Zeros(2 * width - 1, 2 * height - 1);
        lags.TakeFromOrigin(correlation);
        Diagonal = correlation[0, 0];

        _fft = Fft.Covering(lags.Width, lags.Height);
        _spectrum = _fft.Transfer(lags);
        _response = _spectrum.Re.Clone();
        _placed = _fft.NewPlane();
        Norm = _response.Max();
    }

    /// <summary>Xᵀy.</summary>
    public Plane RightSide { get; }

    /// <summary>Each diagonal entry of XᵀX: the energy of x.</summary>
    public float Diagonal { get; }

    /// <summary>An upper bound on the largest eigenvalue of XᵀX, which sets a safe step size for gradient descent.</summary>
    public float Norm { get; }

    /// <summary>product = XᵀX·kernel.</summary>
    public void Apply(Plane kernel, Plane product)
    {
        _placed.Values.Clear();
        _placed.Paste(kernel, 0, 0);
        _fft.Forward(_placed, _spectrum);
        _spectrum.Multiply(_response);
        _fft.Inverse(_spectrum, _placed);
        product.Paste(_placed, 0, 0);
    }

    /// <summary>
    /// Updates the kernel in place, taking at most <paramref name="steps"/> steps to minimise ½‖k∗x − y‖² + ½·ridge·‖k‖² + Σ penalties·k
    /// subject to k ≥ 0.
    /// </summary>
    public Convergence SolveNonNegative(Plane kernel, float ridge, Plane penalties, int steps)
    {
        using var rightSide = RightSide.Clone();
        rightSide.AddScaled(penalties, -1);
        return ProjectedGradient.Minimise(kernel, WithRidge, rightSide, Norm + ridge, weights => weights.Clamp(0, float.MaxValue), steps);

        void WithRidge(Plane source, Plane product)
        {
            Apply(source, product);
            product.AddScaled(source, ridge);
        }
    }

    public void Dispose()
    {
        RightSide.Dispose();
        _response.Dispose();
        _placed.Dispose();
        _spectrum.Dispose();
    }
}
