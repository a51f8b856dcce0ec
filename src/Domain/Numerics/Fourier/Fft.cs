using System.Numerics;

namespace Deblur.Numerics;

/// <summary>The real 2-D FFT for one size, whose sides are products of 2, 3 and 5. Immutable, and cheap to make.</summary>
internal sealed class Fft(int width, int height)
{
    private readonly FftLength _rows = FftLength.Of(width), _columns = FftLength.Of(height);

    public int Width => _rows.Length;

    public int Height => _columns.Length;

    // A spectrum stores the vertical frequencies from 0 to Height / 2 in bands of one SIMD vector, with one frequency in each lane. Spare
    // lanes in the last band hold the frequencies that follow.
    private int Bands => Height / 2 / Lanes.Widest + 1;

    /// <summary>
    /// The smallest supported FFT of at least this size whose width is a whole number of SIMD vectors, and whose height is a multiple of 4.
    /// </summary>
    public static Fft Covering(int width, int height) => new(NextLength(width, Lanes.Most), NextLength(height, 4));

    public Plane NewPlane() => Plane.Uninitialised(Width, Height);

    public Spectrum NewSpectrum() => new(NewResponse(), NewResponse());

    /// <summary>Not normalised: the value at frequency 0 is the plane's sum.</summary>
    public void Forward(Plane source, Spectrum target)
    {
        Begin(source, target);
        switch (Lanes.Widest)
        {
            case 16: RealFft<Lanes512>.Forward(_rows, _columns, source, target); break;
            case 8: RealFft<Lanes256>.Forward(_rows, _columns, source, target); break;
            default: RealFft<Lanes128>.Forward(_rows, _columns, source, target); break;
        }
    }

    public Spectrum Forward(Plane source)
    {
        var spectrum = NewSpectrum();
        Forward(source, spectrum);
        return spectrum;
    }

    /// <summary>Undoes <see cref="Forward(Plane, Spectrum)"/>, and destroys <paramref name="source"/>.</summary>
    public void Inverse(Spectrum source, Plane target)
    {
        Begin(target, source);
        switch (Lanes.Widest)
        {
            case 16: RealFft<Lanes512>.Inverse(_rows, _columns, source, target); break;
            case 8: RealFft<Lanes256>.Inverse(_rows, _columns, source, target); break;
            default: RealFft<Lanes128>.Inverse(_rows, _columns, source, target); break;
        }
    }

    /// <summary>The inverse transform of a real frequency response. For a power spectrum, this is the autocorrelation.</summary>
    public void InverseOfResponse(Plane response, Plane target)
    {
        using var spectrum = new Spectrum(response.Clone(), Plane.Zeros(response.Width, response.Height));
        Inverse(spectrum, target);
    }

    /// <summary>The transform of an odd-sided kernel about its centre.</summary>
    public Spectrum Transfer(Plane kernel)
    {
        using var placed = NewPlane();
        placed.PlaceAtOrigin(kernel);
        return Forward(placed);
    }

    /// <summary>A response from a function of the horizontal and vertical frequency, in cycles a pixel from −0.5 to 0.5.</summary>
    public Plane Response(Func<float, float, float> valueAt) => Plane.From(Width * Lanes.Widest, Bands, (i, band) =>
        valueAt(Frequency(i / Lanes.Widest, Width), Frequency(band * Lanes.Widest + i % Lanes.Widest, Height)));

    /// <summary>The response f(horizontal frequency) + f(vertical frequency), which is far quicker to fill.</summary>
    public Plane ResponseSum(Func<float, float> term) => Separable(k => term(Frequency(k, Width)), k => term(Frequency(k, Height)));

    /// <summary>The response of the negative Laplacian: <see cref="Differences.Gradient"/>, then its adjoint.</summary>
    public Plane Laplacian() => ResponseSum(frequency => 2 - 2 * MathF.Cos(2 * MathF.PI * frequency));

    /// <summary>
    /// How many frequencies of the full spectrum each stored one represents: 2 with its conjugate, 1 in the zero and Nyquist rows, and 0 in
    /// spare lanes. These are the weights for a sum over the full spectrum.
    /// </summary>
    public Plane Multiplicity() => Separable(_ => 0, k => 2 * k > Height ? 0 : k == 0 || 2 * k == Height ? 1 : 2);

    /// <summary>
    /// The index in a spectrum's values of the frequency (kx, ky), in cycles per plane. <paramref name="ky"/> is at most Height / 2.
    /// </summary>
    public int IndexOf(int kx, int ky) => (ky / Lanes.Widest * Width + kx) * Lanes.Widest + ky % Lanes.Widest;

    private Plane Separable(Func<int, float> horizontal, Func<int, float> vertical)
    {
        var response = NewResponse();
        using var across = Plane.From(Width, 1, (k, _) => horizontal(k));
        using var down = Plane.From(Lanes.Widest, Bands, (lane, band) => vertical(band * Lanes.Widest + lane));
        for (var band = 0; band < Bands; band++)
        {
            Span<float> row = response.Row(band), terms = across.Values;
            var lanes = down.Row(band).Vectors();
            for (var i = 0; i < row.Length; i += Vector<float>.Count)
            {
                (new Vector<float>(terms[i / Lanes.Widest]) + lanes[i % Lanes.Widest / Vector<float>.Count]).CopyTo(row[i..]);
            }
        }

        return response;
    }

    private Plane NewResponse() => Plane.Uninitialised(Width * Lanes.Widest, Bands);

    // The transforms follow raw pointers, so this check is what keeps them inside their planes.
    private void Begin(Plane plane, Spectrum spectrum)
    {
        if ((plane.Width, plane.Height, spectrum.Re.Width, spectrum.Re.Height) != (Width, Height, Width * Lanes.Widest, Bands))
        {
            throw new ArgumentException($"The plane or the spectrum does not belong to an FFT of {Width} x {Height}.");
        }
    }

    private static float Frequency(int index, int length) => (float)((index + length / 2) % length - length / 2) / length;

    private static int NextLength(int atLeast, int multiple)
    {
        var length = (Math.Max(1, atLeast) + multiple - 1) / multiple * multiple;
        while (!FftLength.IsSupported(length))
        {
            length += multiple;
        }

        return length;
    }
}
