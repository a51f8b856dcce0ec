namespace Deblur.Survey;

/// <summary>A part of the picture at one scale and in one light, made ready for estimating kernels up to some size. Immutable.</summary>
internal sealed class ScaledWindow : IDisposable
{
    private const float Contrast = 0.8f;
    private const float Outliers = 0.005f;
    private const float MostGain = 12f;
    private const float PaddingInKernels = 1f, FocusedPaddingInKernels = 0.5f;
    private const int LeastPadding = 8;
    private const float ClippedShare = 0.1f;
    private const float LeastPower = 1e-10f;

    /// <param name="brightness">Values in the view's light.</param>
    /// <param name="unusable">The share of each value that is clipped or transparent.</param>
    /// <param name="kernelSize">The longest side of the kernels to come.</param>
    /// <param name="noise">The standard deviation of the noise in the values.</param>
    /// <param name="focus">How much say each value may have, where not all are to count alike.</param>
    /// <param name="isCell">See <see cref="IsCell"/>.</param>
    public ScaledWindow(Plane brightness, Plane unusable, int kernelSize, float noise, Plane? focus = null, bool isCell = false)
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
        using var say = WindowWeights.Equalising(Weights, Blurred, kernelSize, isCell);
        if (focus is not null)
        {
            using var placed = focus.Crop(Weights.Bounds);
            say.Multiply(placed);
        }

        Weights.Multiply(say);
        OpenWeights.Multiply(say);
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

    /// <summary>The values, stretched to a standard contrast so that one set of weights suits every picture.</summary>
    public Plane Blurred { get; }

    /// <summary>The factor by which they were stretched.</summary>
    public float Gain { get; }

    /// <summary>1 where a value says only "at least this bright"; null where none does.</summary>
    public Plane? Clipped { get; }

    /// <summary>Whether it is a cell of a <see cref="Mosaic"/>.</summary>
    public bool IsCell { get; }

    /// <summary>Fades to 0 towards the frame and towards clipped pixels, whose edges stay sharp whatever the blur.</summary>
    public Plane Weights { get; }

    /// <summary>The same with the clipped pixels left in, for a network that knows what to make of them.</summary>
    public Plane OpenWeights { get; }

    /// <summary>That of <see cref="Blurred"/>.</summary>
    public Spectrum Spectrum { get; }

    /// <summary>The pixels that count: the sum of the squared weights.</summary>
    public float Area { get; }

    /// <summary>The standard deviation of the noise in <see cref="Blurred"/>.</summary>
    public float Noise { get; }

    public Plane Laplacian { get; }

    /// <summary>Those of <see cref="Blurred"/>, faded by <see cref="Weights"/>.</summary>
    public Gradients Gradients { get; }

    /// <summary>The power spectrum of the faded gradients.</summary>
    public Plane Power { get; }

    public Directions Directions { get; }

    /// <summary>How much stronger than the average <see cref="Power"/> is in each frequency's direction.</summary>
    public Plane Ridges { get; }

    /// <summary>Transforms the gradients of a plane, faded as the view's own are.</summary>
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

    // The span of the values that count, less the extremes.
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
