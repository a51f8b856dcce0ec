namespace Deblur.Methods.RowColumn;

/// <summary>A of eq. 3 on X = Z·Hᵀ: the sum over the columns of (a kernel from Z) ∗ (a picture from the Haar coefficients in H).</summary>
internal sealed class LiftedBlur : IDisposable
{
    private readonly Haar _haar;
    private readonly Plane _picture, _kernel;
    private readonly Spectrum _sum, _term;
    private readonly Spectrum[] _kernels, _pictures;

    public LiftedBlur(int width, int height, int kernelSize, int rank)
    {
        // Both sides are quick lengths that Haar can halve, with room for the light from beyond the frame.
        Fft = new Fft(Fft.Covering(width + kernelSize - 1, 1).Width, Fft.Covering(height + kernelSize - 1, 1).Width);
        (_haar, _picture, _kernel) = (new Haar(Fft.Width, Fft.Height), Fft.NewPlane(), Plane.Uninitialised(kernelSize, kernelSize));
        (_sum, _term) = (Fft.NewSpectrum(), Fft.NewSpectrum());
        _kernels = [.. Enumerable.Range(0, rank).Select(_ => Fft.NewSpectrum())];
        _pictures = [.. Enumerable.Range(0, rank).Select(_ => Fft.NewSpectrum())];
        Z = new Factor(0, Lanes.RoundUp(_kernel.Length));
        H = new Factor(Z.Length, _picture.Length);
    }

    public Fft Fft { get; }

    public Factor Z { get; }

    public Factor H { get; }

    /// <summary>The coefficients that stand for a picture.</summary>
    public void Represent(Plane picture, Span<float> coefficients) => _haar.Analyse(picture.Values, coefficients);

    /// <summary>blurred = A(Z·Hᵀ).</summary>
    public void Apply(Plane factors, Plane blurred)
    {
        for (var j = 0; j < _kernels.Length; j++)
        {
            Z.Column(factors, j)[.._kernel.Length].CopyTo(_kernel.Values);
            _picture.PlaceAtOrigin(_kernel);
            Fft.Forward(_picture, _kernels[j]);
            _haar.Synthesise(H.Column(factors, j), _picture.Values);
            Fft.Forward(_picture, _pictures[j]);
            (j == 0 ? _sum : _term).SetProduct(_kernels[j], _pictures[j]);
            if (j > 0)
            {
                _sum.AddScaled(_term, 1);
            }
        }

        Fft.Inverse(_sum, blurred);
    }

    /// <summary>A*(residual)·H for Z and A*(residual)ᵀ·Z for H (eq. 24), at the factors last given to <see cref="Apply"/>.</summary>
    public void Adjoint(Plane residual, Plane gradient)
    {
        Fft.Forward(residual, _sum);
        for (var j = 0; j < _kernels.Length; j++)
        {
            _term.SetConjugateProduct(_pictures[j], _sum);
            Fft.Inverse(_term, _picture);
            _kernel.TakeFromOrigin(_picture);
            Z.Column(gradient, j).Clear();
            _kernel.Values.CopyTo(Z.Column(gradient, j));
            _term.SetConjugateProduct(_kernels[j], _sum);
            Fft.Inverse(_term, _picture);
            _haar.Analyse(_picture.Values, H.Column(gradient, j));
        }
    }

    public void Dispose()
    {
        IDisposable[] parts = [_haar, _picture, _kernel, _sum, _term, .. _kernels, .. _pictures];
        Array.ForEach(parts, part => part.Dispose());
    }
}
