using System.Runtime.CompilerServices;

namespace Deblur.Networks;

/// <summary>A layer of a network: a square of pixels, times weights, plus biases. Immutable.</summary>
internal sealed unsafe class Convolution
{
    /// <summary>The pixels that are summed at once. With two vectors of channels each, their sums fill AVX2's registers.</summary>
    public const int Pixels = 6;

    private const int Block = Lanes.Most;

    // A thread takes this many rows of a large map at a time.
    private const int BandRows = 16;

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

    // The input's pixels for each of the output's, along a side.
    private int Step => _side == 2 ? 2 : 1;

    /// <summary>A layer of 3 x 3 keeps the size, and one of 2 x 2 halves it. No result is under <paramref name="floor"/>.</summary>
    public FeatureMap Apply(FeatureMap input, float floor, RunContext run)
    {
        run.ThrowIfCancelled();
        var output = OutputFor(input);
        Rows(input, output, 0, output.Height, floor);
        return output;
    }

    /// <summary>The same, on as many threads as are free.</summary>
    public FeatureMap ApplyInBands(FeatureMap input, float floor, RunContext run)
    {
        run.ThrowIfCancelled();
        var output = OutputFor(input);
        run.For((output.Height + BandRows - 1) / BandRows, (band, _) =>
            Rows(input, output, band * BandRows, Math.Min(output.Height, (band + 1) * BandRows), floor));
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

    private float* WeightsOfOutput(int output) => WeightsOf(output / Block) + output % Block;

    private FeatureMap OutputFor(FeatureMap input) => new(input.Width / Step, input.Height / Step, _blocks * Block);

    private void Rows(FeatureMap input, FeatureMap output, int first, int end, float floor)
    {
        var reach = _side / 3;
        for (var y = first; y < end; y++)
        {
            Row(input.At(-reach, Step * y - reach), Step * _inputs, input.Stride, output.At(0, y), output.Width, floor);
        }
    }

    // Two vectors of outputs are summed at a time, in the widest vectors that the remaining outputs fill.
    private void Row(float* source, int step, int stride, float* target, int width, float floor)
    {
        var channels = _blocks * Block;
        for (int output = 0, lanes; output < channels; output += 2 * lanes)
        {
            lanes = Math.Min(Lanes.Widest, (channels - output) / 2);
            float* first = WeightsOfOutput(output), second = WeightsOfOutput(output + lanes);
            for (var next = 0; next < width; next += Pixels)
            {
                var x = Math.Min(next, width - Pixels);
                float* from = source + x * step, to = target + x * channels + output;
                switch (lanes)
                {
                    case 16: Sum<Lanes512>(from, step, stride, first, second - first, to, floor); break;
                    case 8: Sum<Lanes256>(from, step, stride, first, second - first, to, floor); break;
                    default: Sum<Lanes128>(from, step, stride, first, second - first, to, floor); break;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sum<T>(float* source, nint step, nint stride, float* weights, long toSecond, float* target, float floor)
        where T : unmanaged, ILanes<T>
    {
        T a0 = *(T*)weights, a1 = a0, a2 = a0, a3 = a0, a4 = a0, a5 = a0;
        T b0 = *(T*)(weights + toSecond), b1 = b0, b2 = b0, b3 = b0, b4 = b0, b5 = b0;
        nint taps = _side * _inputs, step2 = 2 * step, step3 = 3 * step, step4 = 4 * step, step5 = 5 * step;
        for (var rows = _side; rows > 0; rows--, source += stride)
        {
            for (float* at = source, end = source + taps; at < end; at++)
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

        var (least, channels) = (T.All(floor), _blocks * Block);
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
