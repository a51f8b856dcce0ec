using System.Runtime.CompilerServices;

namespace Deblur.Networks;

/// <summary>
/// Weights and biases that turn each pixel's inputs into its outputs, laid out for the processor. Nearly all of a network's time is spent
/// here. Immutable.
/// </summary>
internal sealed unsafe class WeightMatrix
{
    /// <summary>The pixels that are summed at once. With two vectors of outputs each, their sums fill AVX2's registers.</summary>
    public const int Pixels = 6;

    private const int Block = Lanes.Most;

    // For each block of outputs: its biases, and then its weights by input. They are pinned, and start on a cache line.
    private readonly float[] _pinned;
    private readonly int _start, _blockLength, _runs, _runLength;

    /// <param name="runs">A pixel's inputs lie in this many unbroken runs, one for each row of a filter.</param>
    /// <param name="weights">By input, and then by output.</param>
    /// <param name="biases">One for each output.</param>
    public WeightMatrix(int runs, ReadOnlySpan<float> weights, ReadOnlySpan<float> biases)
    {
        var inputs = weights.Length / biases.Length;
        (Channels, _blockLength, _runs, _runLength) = (Lanes.RoundUp(biases.Length), (inputs + 1) * Block, runs, inputs / runs);
        _pinned = GC.AllocateArray<float>(Channels * (inputs + 1) + Block, pinned: true);
        _start = (int)(-(nint)Unsafe.AsPointer(ref _pinned[0]) / sizeof(float) & (Block - 1));
        for (var output = 0; output < biases.Length; output++)
        {
            var column = ColumnOf(output);
            column[0] = biases[output];
            for (var input = 0; input < inputs; input++)
            {
                column[(input + 1) * Block] = weights[input * biases.Length + output];
            }
        }
    }

    /// <summary>The outputs of a pixel, with the zeros that round them up to whole vectors.</summary>
    public int Channels { get; }

    /// <summary>Writes the outputs of a row of pixels, of which there are at least <see cref="Pixels"/>.</summary>
    /// <param name="source">The first pixel's first input.</param>
    /// <param name="step">The floats from one pixel's inputs to the next's.</param>
    /// <param name="stride">The floats from one run of a pixel's inputs to the next.</param>
    /// <param name="target">The first pixel's first output.</param>
    /// <param name="width">The number of pixels.</param>
    /// <param name="floor">No output is less.</param>
    public void Apply(float* source, int step, int stride, float* target, int width, float floor)
    {
        // Two vectors of outputs are summed at a time, in the widest vectors that the remaining outputs fill.
        for (int output = 0, lanes; output < Channels; output += 2 * lanes)
        {
            lanes = Math.Min(Lanes.Widest, (Channels - output) / 2);
            float* first = ColumnOf(output), second = ColumnOf(output + lanes);
            for (var next = 0; next < width; next += Pixels)
            {
                var x = Math.Min(next, width - Pixels);
                float* from = source + x * step, to = target + x * Channels + output;
                switch (lanes)
                {
                    case 16: Sum<Lanes512>(from, step, stride, first, second - first, to, floor); break;
                    case 8: Sum<Lanes256>(from, step, stride, first, second - first, to, floor); break;
                    default: Sum<Lanes128>(from, step, stride, first, second - first, to, floor); break;
                }
            }
        }
    }

    private float* ColumnOf(int output) => (float*)Unsafe.AsPointer(ref _pinned[_start + output / Block * _blockLength + output % Block]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sum<T>(float* source, nint step, nint stride, float* weights, long toSecond, float* target, float floor)
        where T : unmanaged, ILanes<T>
    {
        T a0 = *(T*)weights, a1 = a0, a2 = a0, a3 = a0, a4 = a0, a5 = a0;
        T b0 = *(T*)(weights + toSecond), b1 = b0, b2 = b0, b3 = b0, b4 = b0, b5 = b0;
        nint length = _runLength, step2 = 2 * step, step3 = 3 * step, step4 = 4 * step, step5 = 5 * step;
        for (var runs = _runs; runs > 0; runs--, source += stride)
        {
            for (float* at = source, end = source + length; at < end; at++)
            {
                weights += Block;
                T a = *(T*)weights, b = *(T*)(weights + toSecond), value = T.All(*at);
                a0 = T.MultiplyAdd(value, a, a0);
                b0 = T.MultiplyAdd(value, b, b0);
                value = T.All(at[step]);
                a1 = T.MultiplyAdd(value, a, a1);
                b1 = T.MultiplyAdd(value, b, b1);
                value = T.All(at[step2]);
                a2 = T.MultiplyAdd(value, a, a2);
                b2 = T.MultiplyAdd(value, b, b2);
                value = T.All(at[step3]);
                a3 = T.MultiplyAdd(value, a, a3);
                b3 = T.MultiplyAdd(value, b, b3);
                value = T.All(at[step4]);
                a4 = T.MultiplyAdd(value, a, a4);
                b4 = T.MultiplyAdd(value, b, b4);
                value = T.All(at[step5]);
                a5 = T.MultiplyAdd(value, a, a5);
                b5 = T.MultiplyAdd(value, b, b5);
            }
        }

        var (least, channels) = (T.All(floor), Channels);
        Store(a0, b0, least, target);
        Store(a1, b1, least, target + channels);
        Store(a2, b2, least, target + 2 * channels);
        Store(a3, b3, least, target + 3 * channels);
        Store(a4, b4, least, target + 4 * channels);
        Store(a5, b5, least, target + 5 * channels);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store<T>(T first, T second, T least, float* target)
        where T : unmanaged, ILanes<T>
    {
        *(T*)target = T.Max(first, least);
        *(T*)(target + T.Count) = T.Max(second, least);
    }
}
