using System.Numerics;
using System.Runtime.InteropServices;

namespace Deblur.Methods.Spectral;

/// <summary>
/// A picture's convolution eigenvalues σ² and eigenvectors κ (Definition 1), which are those of M in Algorithm 1. All that is needed
/// of them is M⁻¹ = Σ κκᵀ/σ², so they are held as the rows w of the inverse Cholesky factor, for which M⁻¹ = Σ wwᵀ too.
/// </summary>
internal sealed class ConvolutionSpectrum
{
    // Added to M's diagonal, as a share of it and absolutely, to outweigh rounding and to let a flat picture through.
    private const double Loading = 1e-5, LeastLoading = 1e-12;
    private const int PowerSteps = 300;

    private readonly int _side;
    private readonly double[][] _rows;

    /// <param name="features">The filtered picture, L(B).</param>
    /// <param name="side">The sampling size, s.</param>
    /// <param name="run">The time grows with s⁶.</param>
    public ConvolutionSpectrum(Plane features, int side, RunContext run)
    {
        (_side, _rows) = (side, new double[side * side][]);
        using var lags = Autocorrelation(features, side);
        var diagonal = lags[side - 1, side - 1] * (1 + Loading) + LeastLoading;
        var column = new double[_rows.Length];
        for (var i = 0; i < _rows.Length; i++)
        {
            run.Report(Math.Pow((double)i / _rows.Length, 3));
            for (var j = 0; j < i; j++)
            {
                column[j] = lags[side - 1 + i % side - j % side, side - 1 + i / side - j / side];
            }

            // Each row is the error of predicting one sample from those before it, scaled to a variance of 1.
            var row = new double[i + 1];
            var variance = diagonal - AddInverse(column, row, i);
            var scale = 1 / Math.Sqrt(Math.Max(variance, Loading * diagonal));
            row[i] = -1;
            _rows[i] = Array.ConvertAll(row, value => -scale * value);
        }
    }

    /// <summary>The Laplacian of a Gaussian, without the border where the filter would reach beyond the picture.</summary>
    public static Plane Edges(Plane picture, float sigma)
    {
        using Plane smooth = picture.Gaussian(sigma), laplacian = picture.Like();
        using var gradients = Canvas.Gradients(smooth);
        Differences.Adjoint(gradients[0], gradients[1], laplacian);
        var border = Math.Min(1 + (int)(2 * sigma), (Math.Min(picture.Width, picture.Height) - 1) / 2);
        return laplacian.Crop(new Region(border, border, picture.Width - 2 * border, picture.Height - 2 * border));
    }

    /// <summary>σmin, the paper's measure of sharpness, by power iteration on M⁻¹.</summary>
    public double SmallestEigenvalue()
    {
        var vector = Enumerable.Range(0, _rows.Length).Select(i => Math.Sin(i * i + 1)).ToArray();
        double growth = 0;
        for (var step = 0; step < PowerSteps; step++)
        {
            var next = new double[vector.Length];
            AddInverse(vector, next, _rows.Length);
            growth = Math.Sqrt(Dot(next, next));
            vector = Array.ConvertAll(next, value => value / growth);
        }

        return 1 / Math.Sqrt(growth);
    }

    /// <summary>H of eq. 15, for kernels of this size. It is Toeplitz: entry (p, q) lies at p − q from this plane's centre.</summary>
    public Plane Hessian(int kernelSize, RunContext run)
    {
        var fft = Fft.Covering(_side + kernelSize, _side + kernelSize);
        using var placed = Plane.Zeros(fft.Width, fft.Height);
        using Spectrum spectrum = fft.NewSpectrum(), total = fft.Forward(placed);

        // The rows only grow, so each covers the one before.
        foreach (var row in _rows)
        {
            run.ThrowIfCancelled();
            for (var j = 0; j < row.Length; j++)
            {
                placed[j % _side, j / _side] = (float)row[j];
            }

            fft.Forward(placed, spectrum);
            spectrum.SetConjugateProduct(spectrum, spectrum);
            total.AddScaled(spectrum, 1);
        }

        return Lags(fft, total, kernelSize);
    }

    private static Plane Autocorrelation(Plane features, int side)
    {
        var fft = Fft.Covering(Math.Max(features.Width, side) + side, Math.Max(features.Height, side) + side);
        using var padded = features.Crop(new Region(0, 0, fft.Width, fft.Height));
        using var power = fft.Forward(padded);
        power.SetConjugateProduct(power, power);
        return Lags(fft, power, side);
    }

    private static Plane Lags(Fft fft, Spectrum power, int side)
    {
        using var correlation = fft.NewPlane();
        fft.Inverse(power, correlation);
        var lags = Plane.Uninitialised(2 * side - 1, 2 * side - 1);
        lags.TakeFromOrigin(correlation);
        return lags;
    }

    // With the leading block of M of this size: adds M⁻¹·source to the target, and returns sourceᵀ·M⁻¹·source.
    private double AddInverse(double[] source, double[] target, int size)
    {
        double energy = 0;
        foreach (var row in _rows.AsSpan(0, size))
        {
            var share = Dot(row, source);
            energy += share * share;
            Span<Vector<double>> sum = Vectors(target), term = Vectors(row);
            for (var i = 0; i < term.Length; i++)
            {
                sum[i] += share * term[i];
            }

            for (var i = term.Length * Vector<double>.Count; i < row.Length; i++)
            {
                target[i] += share * row[i];
            }
        }

        return energy;
    }

    // TensorPrimitives would sum in an order that depends on where the arrays lie, and so differ from run to run.
    private static double Dot(double[] shorter, double[] longer)
    {
        Span<Vector<double>> a = Vectors(shorter), b = Vectors(longer);
        var sums = Vector<double>.Zero;
        for (var i = 0; i < a.Length; i++)
        {
            sums += a[i] * b[i];
        }

        var sum = Vector.Sum(sums);
        for (var i = a.Length * Vector<double>.Count; i < shorter.Length; i++)
        {
            sum += shorter[i] * longer[i];
        }

        return sum;
    }

    private static Span<Vector<double>> Vectors(double[] values) => MemoryMarshal.Cast<double, Vector<double>>(values.AsSpan());
}
