using System.Numerics;

namespace Deblur.Numerics;

/// <summary>
/// Half of a real plane's transform, in the order that its <see cref="Fft"/> finds quickest. Pointwise work needs no knowledge of
/// that order, which a real function of frequency (a "response") shares.
/// </summary>
internal sealed class Spectrum(Plane re, Plane im) : IDisposable
{
    public Plane Re { get; } = re;

    public Plane Im { get; } = im;

    public Spectrum Clone() => new(Re.Clone(), Im.Clone());

    /// <summary>this = a·b, a convolution. Either may be this.</summary>
    public void SetProduct(Spectrum a, Spectrum b) => SetProduct(a, b, 1);

    /// <summary>this = conj(a)·b, a correlation: the adjoint of convolving with a. Either may be this.</summary>
    public void SetConjugateProduct(Spectrum a, Spectrum b) => SetProduct(a, b, -1);

    public void Multiply(Plane response)
    {
        Re.Multiply(response);
        Im.Multiply(response);
    }

    public void AddScaled(Spectrum other, float scale)
    {
        Re.AddScaled(other.Re, scale);
        Im.AddScaled(other.Im, scale);
    }

    /// <summary>The squared magnitude, as a new response.</summary>
    public Plane Power()
    {
        var power = Re.Like();
        power.SetSumOfSquares(Re, Im);
        return power;
    }

    public void Dispose()
    {
        Re.Dispose();
        Im.Dispose();
    }

    private void SetProduct(Spectrum a, Spectrum b, float sign)
    {
        Span<Vector<float>> re = Re.Vectors, im = Im.Vectors;
        Span<Vector<float>> aRe = a.Re.Vectors, aIm = a.Im.Vectors, bRe = b.Re.Vectors, bIm = b.Im.Vectors;
        for (var i = 0; i < re.Length; i++)
        {
            Vector<float> ar = aRe[i], ai = sign * aIm[i], br = bRe[i], bi = bIm[i];
            re[i] = ar * br - ai * bi;
            im[i] = ar * bi + ai * br;
        }
    }
}
