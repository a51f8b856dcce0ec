using System.Runtime.CompilerServices;

namespace Deblur.Restoration;

/// <summary>
/// Denoises by empirical Wiener shrinkage in the DCT of overlapping 8 x 8 blocks, where a pilot estimate gives the signal's power in each
/// coefficient. Horizontally adjacent blocks are processed together, one in each SIMD lane. The planes must be sized for an FFT, and are
/// treated as periodic.
/// </summary>
internal static unsafe class SlidingDct
{
    public const int Side = 8;

    // The vertical spacing of the blocks, in pixels. Horizontally there is a block at every pixel.
    private const int RowStep = 2;

    /// <param name="noisy">What to denoise.</param>
    /// <param name="pilot">A cleaner estimate of it.</param>
    /// <param name="noise">The noise's variance in each of the <see cref="Side"/>² coefficients.</param>
    /// <param name="localScale">Multiplies that variance at each place.</param>
    /// <param name="target">Receives the result. It must not be one of the input planes.</param>
    public static void Denoise(Plane noisy, Plane pilot, Plane noise, Plane localScale, Plane target)
    {
        switch (Lanes.Widest)
        {
            case 16: Denoise<Lanes512>(noisy, pilot, noise, localScale, target); break;
            case 8: Denoise<Lanes256>(noisy, pilot, noise, localScale, target); break;
            default: Denoise<Lanes128>(noisy, pilot, noise, localScale, target); break;
        }
    }

    /// <summary>The variance in each coefficient, for noise with this autocorrelation about the origin.</summary>
    public static Plane Variances(Plane autocorrelation)
    {
        using var lags = Plane.Uninitialised(2 * Side - 1, 2 * Side - 1);
        lags.TakeFromOrigin(autocorrelation);
        using var overlaps = Plane.From(lags.Width, Side, (lag, u) =>
            Enumerable.Range(0, Side).Sum(i => Basis(u, i) * Basis(u, i + lag - Side + 1)));
        return Plane.From(Side, Side, (u, v) =>
        {
            var sum = 0f;
            for (var i = 0; i < lags.Length; i++)
            {
                sum += lags.Values[i] * overlaps[i % lags.Width, u] * overlaps[i / lags.Width, v];
            }

            // The DC coefficient gets a noise variance of 0, so that it is never shrunk: a block's mean brightness is no measure of its
            // signal-to-noise ratio.
            return u + v == 0 ? 0 : Math.Max(sum, 0);
        });

        static float Basis(int u, int i) =>
            i is < 0 or >= Side ? 0 : MathF.Sqrt((u == 0 ? 1f : 2f) / Side) * MathF.Cos(MathF.PI * u * (i + 0.5f) / Side);
    }

    private static void Denoise<T>(Plane noisy, Plane pilot, Plane noise, Plane localScale, Plane target)
        where T : unmanaged, ILanes<T>
    {
        int width = noisy.Width, stride = width + 2 * Lanes.Most;
        using var scratch = Plane.Zeros(stride, 4 * Side);
        float* values = scratch.Pointer + Lanes.Most, guide = values + Side * stride;
        float* taps = guide + Side * stride, rows = taps + Side * stride;
        target.Values.Clear();
        for (var top = 0; top < noisy.Height; top += RowStep)
        {
            TransformColumns<T>(noisy, top, rows, values, stride);
            TransformColumns<T>(pilot, top, rows, guide, stride);
            var scale = localScale.Pointer + (top + Side / 2) % noisy.Height * width;
            for (var v = 0; v < Side; v++)
            {
                ShrinkRow<T>(values + v * stride, guide + v * stride, noise.Pointer + v * Side, scale, taps, width, stride);
                SumTaps<T>(taps, values + v * stride, width, stride);
            }

            AddColumns<T>(values, rows, stride, target, top);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void TransformColumns<T>(Plane source, int top, float* spare, float* target, nint stride)
        where T : unmanaged, ILanes<T>
    {
        nint width = source.Width;
        var rows = source.Pointer + top * width;
        var step = width;
        if (top + Side > source.Height)
        {
            for (var j = 0; j < Side; j++)
            {
                source.Row((top + j) % source.Height).CopyTo(new Span<float>(spare + j * stride, source.Width));
            }

            rows = spare;
            step = stride;
        }

        for (nint x = 0; x < width + Side; x += T.Count)
        {
            DctColumn<T>.Load(rows + (x < width ? x : x - width), step).Dct().Store(target + x, stride);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ShrinkRow<T>(float* values, float* guide, float* noise, float* scale, float* taps, nint width, nint stride)
        where T : unmanaged, ILanes<T>
    {
        for (nint x = 0; x < width; x += T.Count)
        {
            var gains = DctColumn<T>.Load(guide + x, 1).Dct().WienerGains(noise, *(T*)(scale + x));
            DctColumn<T>.Load(values + x, 1).Dct().Times(gains).InverseDct().Store(taps + x, stride);
        }
    }

    // Averages the overlapping blocks along a row. ShrinkRow stores each block's eight outputs in separate rows, at the block's starting
    // column, because accumulating them in place would stall the processor on overlapping stores.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SumTaps<T>(float* taps, float* target, nint width, nint stride)
        where T : unmanaged, ILanes<T>
    {
        for (var i = 1; i < Side; i++)
        {
            new Span<float>(taps + i * stride + width - Side, Side).CopyTo(new Span<float>(taps + i * stride - Side, Side));
        }

        var share = T.All((float)RowStep / (Side * Side));
        for (nint x = 0; x < width; x += T.Count)
        {
            *(T*)(target + x) = share * DctColumn<T>.Load(taps + x, stride - 1).Sum();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddColumns<T>(float* values, float* rows, nint stride, Plane target, int top)
        where T : unmanaged, ILanes<T>
    {
        for (nint x = 0; x < target.Width; x += T.Count)
        {
            DctColumn<T>.Load(values + x, stride).InverseDct().Store(rows + x, stride);
        }

        for (var j = 0; j < Side; j++)
        {
            Pointwise.AddScaled(target.Row((top + j) % target.Height), new Span<float>(rows + j * stride, target.Width), 1);
        }
    }
}
