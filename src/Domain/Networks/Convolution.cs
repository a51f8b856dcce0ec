using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Deblur.Networks;

/// <summary>A layer of a network: a square of pixels, times weights, plus biases. Immutable.</summary>
internal sealed unsafe class Convolution
{
    /// <summary>The pixels that are summed at once. With two vectors of channels each, their sums fill AVX2's registers.</summary>
    public const int Pixels = 6;

    private const int Block = 16;

    private readonly int _side, _inputs;

    // For each block of outputs: its biases, and then its weights by row, column and input. They are pinned, and start on a cache line.
    private readonly float[] _pinned;
    private readonly int _start, _blocks, _blockLength;

    /// <summary>Reads a layer as training/recipe/unet.py writes it.</summary>
    public Convolution(BinaryReader reader)
    {
        (_side, _inputs, Outputs) = (reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32());
        var taps = _side * _side * _inputs;
        (_blocks, _blockLength) = ((Outputs + Block - 1) / Block, (taps + 1) * Block);
        _pinned = GC.AllocateArray<float>(_blocks * _blockLength + Block, pinned: true);
        _start = (int)(-(nint)Unsafe.AsPointer(ref _pinned[0]) / sizeof(float) & (Block - 1));
        for (var tap = 0; tap <= taps; tap++)
        {
            for (var output = 0; output < Outputs; output++)
            {
                WeightsOf(output / Block)[(tap + 1) % (taps + 1) * Block + output % Block] = (float)reader.ReadHalf();
            }
        }
    }

    public int Outputs { get; }

    /// <summary>A layer of 3 x 3 keeps the size, and one of 2 x 2 halves it. No result is under <paramref name="floor"/>.</summary>
    public FeatureMap Apply(FeatureMap input, float floor, RunContext run)
    {
        run.ThrowIfCancelled();
        var (step, reach) = _side == 2 ? (2, 0) : (1, 1);
        var output = new FeatureMap(input.Width / step, input.Height / step, _blocks * Block);
        for (var y = 0; y < output.Height; y++)
        {
            Row(input.At(-reach, step * y - reach), step * _inputs, input.Stride, output.At(0, y), output.Width, floor);
        }

        return output;
    }

    /// <summary>For a layer of 1 x 1 whose outputs are two pixels side by side: adds them to the even or odd rows of a finer map.</summary>
    public void AddTo(FeatureMap finer, int parity, FeatureMap input)
    {
        using var row = Plane.Uninitialised(input.Width * Outputs, 1);
        for (var y = 0; y < input.Height; y++)
        {
            Row(input.At(0, y), _inputs, input.Stride, row.Pointer, input.Width, float.MinValue);
            Pointwise.AddScaled(new Span<float>(finer.At(0, 2 * y + parity), row.Length), row.Values, 1);
        }
    }

    private float* WeightsOf(int block) => (float*)Unsafe.AsPointer(ref _pinned[_start + block * _blockLength]);

    private void Row(float* source, int step, int stride, float* target, int width, float floor)
    {
        var channels = _blocks * Block;
        for (var block = 0; block < _blocks; block++)
        {
            for (var next = 0; next < width; next += Pixels)
            {
                var x = Math.Min(next, width - Pixels);
                Sum(source + x * step, step, stride, WeightsOf(block), target + x * channels + block * Block, floor);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sum(float* source, nint step, nint stride, float* weights, float* target, float floor)
    {
        Vector256<float> a0 = Vector256.Load(weights), a1 = a0, a2 = a0, a3 = a0, a4 = a0, a5 = a0;
        Vector256<float> b0 = Vector256.Load(weights + 8), b1 = b0, b2 = b0, b3 = b0, b4 = b0, b5 = b0;
        nint taps = _side * _inputs, step2 = 2 * step, step3 = 3 * step, step4 = 4 * step, step5 = 5 * step;
        for (var rows = _side; rows > 0; rows--, source += stride)
        {
            for (float* at = source, end = source + taps; at < end; at++)
            {
                weights += Block;
                Vector256<float> a = Vector256.Load(weights), b = Vector256.Load(weights + 8), value = Vector256.Create(*at);
                a0 = Vector256.MultiplyAddEstimate(value, a, a0);
                b0 = Vector256.MultiplyAddEstimate(value, b, b0);
                value = Vector256.Create(at[step]);
                a1 = Vector256.MultiplyAddEstimate(value, a, a1);
                b1 = Vector256.MultiplyAddEstimate(value, b, b1);
                value = Vector256.Create(at[step2]);
                a2 = Vector256.MultiplyAddEstimate(value, a, a2);
                b2 = Vector256.MultiplyAddEstimate(value, b, b2);
                value = Vector256.Create(at[step3]);
                a3 = Vector256.MultiplyAddEstimate(value, a, a3);
                b3 = Vector256.MultiplyAddEstimate(value, b, b3);
                value = Vector256.Create(at[step4]);
                a4 = Vector256.MultiplyAddEstimate(value, a, a4);
                b4 = Vector256.MultiplyAddEstimate(value, b, b4);
                value = Vector256.Create(at[step5]);
                a5 = Vector256.MultiplyAddEstimate(value, a, a5);
                b5 = Vector256.MultiplyAddEstimate(value, b, b5);
            }
        }

        var (least, channels) = (Vector256.Create(floor), _blocks * Block);
        Store(a0, b0, least, target);
        Store(a1, b1, least, target + channels);
        Store(a2, b2, least, target + 2 * channels);
        Store(a3, b3, least, target + 3 * channels);
        Store(a4, b4, least, target + 4 * channels);
        Store(a5, b5, least, target + 5 * channels);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector256<float> first, Vector256<float> second, Vector256<float> least, float* target)
    {
        Vector256.MaxNative(first, least).Store(target);
        Vector256.MaxNative(second, least).Store(target + 8);
    }
}
