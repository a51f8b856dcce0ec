namespace Deblur.Survey;

/// <summary>
/// A "view": a window of the picture's brightness at one scale, prepared for estimating kernels up to a given size. It is padded for the
/// FFT and normalised in contrast, and holds the pixel weights and spectra that estimation needs. Immutable.
/// </summary>
internal sealed class EstimationView : IDisposable
{
    // The span to which the values are stretched, where black to white is 1.
    private const float Contrast = 0.8f;

    // The fraction of the pixels that is ignored at each end of the histogram when that span is measured.
    private const float Outliers = 0.005f;

    // The largest factor by which contrast is stretched.
    private const float MostGain = 12f;

    // Padding added to the width and to the height against the FFT's wrap-round, in kernel sizes.
    private const float PaddingInKernels = 1f;

    // The same padding for a view that is given focus weights.
    private const float FocusedPaddingInKernels = 0.5f;

    // Further padding, in pixels, whatever the kernel size.
    private const int LeastPadding = 8;

    // A value is marked as clipped if more than this fraction of its source pixels are unusable.
    private const float ClippedShare = 0.1f;

    // Added to the power spectrum, to keep it positive for logarithms and divisions.
    private const float LeastPower = 1e-10f;

    /// <param name="brightness">The window's brightness: linear, stored, or the mean of the two.</param>
    /// <param name="unusable">The fraction of each value's source pixels that are clipped, transparent or captioned.</param>
    /// <param name="kernelSize">The longest side of the kernels that will be estimated, in the view's pixels.</param>
    /// <param name="noise">The standard deviation of the noise in the values.</param>
    /// <param name="focus">Optional weights from 0 to 1, which confine the estimate to part of the window.</param>
    /// <param name="isCell">See <see cref="IsCell"/>.</param>
    public EstimationView(Plane brightness, Plane unusable, int kernelSize, float noise, Plane? focus = null, bool isCell = false)
    {
        IsCell = isCell;
        var padding = LeastPadding + (int)((focus is null ? PaddingInKernels : FocusedPaddingInKernels) * kernelSize);
        Fft = Fft.Covering(brightness.Width + padding, brightness.Height + padding);
        Seen = brightness.Bounds;
        Blurred = brightness.PadPeriodic(Fft.Width, Fft.Height);
        OpenWeights = WindowWeights.Faded(Blurred, Seen, kernelSize);
        Weights = WindowWeights.ClearOf(unusable, OpenWeights, kernelSize);
        if (unusable.Max() > ClippedShare && unusable.Mean() < WindowWeights.PaperShare)
        {
            Clipped = unusable.Crop(Blurred.Bounds);
            Clipped.Threshold(ClippedShare);
        }

        var gain = Contrast / Math.Max(Contrast / MostGain, Range(brightness, Weights));
        Blurred.Scale(gain);
        Gain = gain;
        using var influence = WindowWeights.Equalising(Weights, Blurred, kernelSize, isCell);
        if (focus is not null)
        {
            using var placed = focus.Crop(Weights.Bounds);
            influence.Multiply(placed);
        }

        Weights.Multiply(influence);
        OpenWeights.Multiply(influence);
        Spectrum = Fft.Forward(Blurred);
        Noise = gain * noise;
        Area = 1 + (float)Weights.Dot(Weights);
        Laplacian = Fft.Laplacian();
        Gradients = GradientsOf(Blurred);
        using var verticalPower = Gradients.Vertical.Power();
        Power = Gradients.Horizontal.Power();
        Power.AddScaled(verticalPower, 1);
        Power.Scale(1 / Area, LeastPower);
        Directions = new Directions(Fft);
        Ridges = Power.Clone();
        using var multiplicity = Fft.Multiplicity();
        Directions.Average(Ridges, multiplicity);
    }

    public Fft Fft { get; }

    /// <summary>The part of <see cref="Blurred"/> that is not padding.</summary>
    public Region Seen { get; }

    /// <summary>The padded values, scaled to a standard contrast so that the same regularisation weights suit every picture.</summary>
    public Plane Blurred { get; }

    /// <summary>The factor by which they were stretched.</summary>
    public float Gain { get; }

    /// <summary>
    /// 1 where a value is clipped or otherwise unusable, and so is treated as a lower bound on the true brightness. Null if there are no
    /// such values, or so many that they are taken for white paper or sky.
    /// </summary>
    public Plane? Clipped { get; }

    /// <summary>Whether it is a cell of a <see cref="ViewGrid"/>.</summary>
    public bool IsCell { get; }

    /// <summary>
    /// The weight of each pixel in kernel estimation. It tapers to 0 towards the window's border and towards clipped pixels, whose edges
    /// stay sharp whatever the blur, and is lower in heavily textured areas.
    /// </summary>
    public Plane Weights { get; }

    /// <summary>The same weights without the taper round clipped pixels, for the edge network, which is given the clipping mask.</summary>
    public Plane OpenWeights { get; }

    /// <summary>The Fourier transform of <see cref="Blurred"/>.</summary>
    public Spectrum Spectrum { get; }

    /// <summary>The effective number of pixels: the sum of the squared weights, plus 1 so that it is never 0.</summary>
    public float Area { get; }

    /// <summary>The standard deviation of the noise in <see cref="Blurred"/>.</summary>
    public float Noise { get; }

    /// <summary>The frequency response of the negative Laplacian, from 0 to 8.</summary>
    public Plane Laplacian { get; }

    /// <summary>
    /// The spectra of the gradients of <see cref="Blurred"/>, taken after multiplying the gradients by <see cref="Weights"/>.
    /// </summary>
    public Gradients Gradients { get; }

    /// <summary>The power spectrum of those weighted gradients, summed over both directions and divided by <see cref="Area"/>.</summary>
    public Plane Power { get; }

    public Directions Directions { get; }

    /// <summary>
    /// For each frequency, the mean of <see cref="Power"/> in its direction over the mean in all directions. Long straight edges in the
    /// scene make it high.
    /// </summary>
    public Plane Ridges { get; }

    /// <summary>The spectra of another plane's gradients, weighted in the same way as the view's own.</summary>
    public Gradients GradientsOf(Plane plane)
    {
        using Plane dx = Fft.NewPlane(), dy = Fft.NewPlane();
        Differences.Gradient(plane, dx, dy);
        dx.Multiply(Weights);
        dy.Multiply(Weights);
        return new Gradients(Fft.Forward(dx), Fft.Forward(dy));
    }

    public void Dispose() =>
        Array.ForEach<IDisposable?>([Blurred, Spectrum, Weights, OpenWeights, Clipped, Laplacian, Gradients, Power, Ridges], part =>
            part?.Dispose());

    // The span of the values between the Outliers and 1 − Outliers quantiles, from a weighted histogram of every second row and column.
    private static float Range(Plane brightness, Plane weights)
    {
        const int Bins = 1024;
        Span<float> histogram = stackalloc float[Bins];
        var total = 0f;
        for (var y = 0; y < brightness.Height; y += 2)
        {
            Span<float> values = brightness.Row(y), counts = weights.Row(y);
            for (var x = 0; x < values.Length; x += 2)
            {
                histogram[Math.Clamp((int)(values[x] * Bins), 0, Bins - 1)] += counts[x];
                total += counts[x];
            }
        }

        var (below, span) = (0f, 0);
        foreach (var count in histogram)
        {
            below += count;
            span += below > Outliers * total && below < (1 - Outliers) * total ? 1 : 0;
        }

        return (float)span / Bins;
    }
}
