namespace Deblur.Metrics;

/// <summary>
/// Compares a picture with the ground truth, after aligning it to a quarter of a pixel and cropping the borders (Levin et al. 2009).
/// </summary>
internal sealed class Fidelity : IDisposable
{
    // The narrowest border that is cropped, in pixels, unless that is over a quarter of the shorter side. The border's width also bounds
    // the shift.
    private const int LeastBorder = 15;

    // The longest side, in pixels, of the central window in which the shift is sought.
    private const int LongestSearchSide = 768;

    // Lower limit on the mean squared error, which caps PSNR at 100 dB.
    private const double LeastError = 1e-10;

    // The standard deviation of SSIM's Gaussian window, in pixels.
    private const float SsimSigma = 1.5f;

    // SSIM's stabilising constants, C1 = 0.01² and C2 = 0.03², for values from 0 to 1.
    private const float SsimLuminance = 1e-4f, SsimContrast = 9e-4f;

    // SSIM is computed in bands of this many rows, to bound the memory that it takes.
    private const int SsimBandRows = 256;

    // The radius of SSIM's window, in pixels. A border of this width is left out of the mean.
    private const int SsimReach = 5;

    private readonly Plane _truth;
    private readonly int _border;

    public Fidelity(Plane truth, int kernelSize)
    {
        _border = Math.Min(Math.Max(LeastBorder, kernelSize / 2 + 2), Math.Min(truth.Width, truth.Height) / 4);
        _truth = truth.Crop(new Region(_border, _border, truth.Width - 2 * _border, truth.Height - 2 * _border));
    }

    public static double Psnr(double squaredError) => -10 * Math.Log10(squaredError);

    /// <summary>The mean squared error after alignment.</summary>
    public double SquaredError(Plane picture)
    {
        using var aligned = Align(picture);
        return SquaredError(aligned, _truth);
    }

    /// <summary>The mean squared error and the structural similarity (Wang et al. 2004) after alignment.</summary>
    public (double SquaredError, double Ssim) Compare(Plane picture)
    {
        using var aligned = Align(picture);
        var reach = Math.Min(SsimReach, (Math.Min(aligned.Width, aligned.Height) - 1) / 2);
        double sum = 0;
        for (var top = 0; top < aligned.Height - 2 * reach; top += SsimBandRows)
        {
            var band = new Region(0, top, aligned.Width, Math.Min(SsimBandRows + 2 * reach, aligned.Height - top));
            using Plane a = aligned.Crop(band), b = _truth.Crop(band);
            sum += SsimSum(a, b, reach);
        }

        return (SquaredError(aligned, _truth), sum / (aligned.Width - 2 * reach) / (aligned.Height - 2 * reach));
    }

    /// <summary>Each pixel's squared error after alignment, inside the borders.</summary>
    public Plane SquaredErrors(Plane picture)
    {
        var errors = Align(picture);
        errors.AddScaled(_truth, -1);
        errors.Multiply(errors);
        return errors;
    }

    public void Dispose() => _truth.Dispose();

    // Blind deconvolution fixes the result only up to a shift. The middle of a large picture is enough to find it.
    private Plane Align(Plane picture)
    {
        if (_border < 2)
        {
            return picture.Crop(_truth.Bounds with { X = _border, Y = _border });
        }

        int width = Math.Min(_truth.Width, LongestSearchSide), height = Math.Min(_truth.Height, LongestSearchSide);
        var middle = new Region((_truth.Width - width) / 2, (_truth.Height - height) / 2, width, height);
        using Plane truth = _truth.Crop(middle);
        using Plane around = picture.Crop(middle with { Width = width + 2 * _border, Height = height + 2 * _border });
        var (left, top) = BestWholeShift(around, truth);
        var quarters = Enumerable.Range(-3, 7).Select(quarter => quarter / 4f).ToArray();
        var (x, y) = quarters.SelectMany(dy => quarters.Select(dx => (X: left + dx, Y: top + dy))).MinBy(at =>
        {
            using var window = Window(around, at.X, at.Y, width, height);
            return SquaredError(window, truth);
        });
        return Window(picture, x, y, _truth.Width, _truth.Height);
    }

    // The squared error at each shift is, but for a constant, the window's energy less twice its correlation with the truth.
    private (int X, int Y) BestWholeShift(Plane picture, Plane truth)
    {
        var fft = Fft.Covering(picture.Width, picture.Height);
        var mean = (float)truth.Mean();
        using Spectrum energy = Transform(picture, value => (value - mean) * (value - mean)), frame = Transform(truth, _ => 1);
        using Spectrum match = Transform(picture, value => value - mean), pattern = Transform(truth, value => value - mean);
        energy.SetConjugateProduct(frame, energy);
        match.SetConjugateProduct(pattern, match);
        energy.AddScaled(match, -2);
        using var cost = fft.NewPlane();
        fft.Inverse(energy, cost);
        var shifts = Enumerable.Range(1, 2 * _border - 2).ToArray();
        return shifts.SelectMany(y => shifts.Select(x => (x, y))).MinBy(at => cost[at.x, at.y]);

        Spectrum Transform(Plane plane, Func<float, float> map)
        {
            using var padded = Plane.From(fft.Width, fft.Height, (x, y) => x < plane.Width && y < plane.Height ? map(plane[x, y]) : 0);
            return fft.Forward(padded);
        }
    }

    private static Plane Window(Plane picture, float x, float y, int width, int height)
    {
        var window = Plane.Zeros(width, height);
        int left = (int)x, top = (int)y;
        for (var row = 0; row < height; row++)
        {
            for (var corner = 0; corner < 4; corner++)
            {
                var (down, right) = Math.DivRem(corner, 2);
                var share = (1 - Math.Abs(left + right - x)) * (1 - Math.Abs(top + down - y));
                Pointwise.AddScaled(window.Row(row), picture.Row(top + row + down)[(left + right)..], share);
            }
        }

        return window;
    }

    private static double SquaredError(Plane a, Plane b)
    {
        using var difference = a.Clone();
        difference.AddScaled(b, -1);
        difference.Multiply(difference);
        return Math.Max(difference.Mean(), LeastError);
    }

    private static double SsimSum(Plane a, Plane b, int reach)
    {
        using var squares = Plane.From(a.Width, a.Height, (x, y) => a[x, y] * a[x, y] + b[x, y] * b[x, y]);
        using var products = a.Clone();
        products.Multiply(b);
        using Plane meanA = a.Gaussian(SsimSigma), meanB = b.Gaussian(SsimSigma);
        using Plane meanSquares = squares.Gaussian(SsimSigma), meanProducts = products.Gaussian(SsimSigma);
        double sum = 0;
        for (var y = reach; y < a.Height - reach; y++)
        {
            for (var x = reach; x < a.Width - reach; x++)
            {
                float shared = meanA[x, y] * meanB[x, y], apart = meanA[x, y] * meanA[x, y] + meanB[x, y] * meanB[x, y];
                sum += (2 * shared + SsimLuminance) * (2 * (meanProducts[x, y] - shared) + SsimContrast)
                    / ((apart + SsimLuminance) * (meanSquares[x, y] - apart + SsimContrast));
            }
        }

        return sum;
    }
}
