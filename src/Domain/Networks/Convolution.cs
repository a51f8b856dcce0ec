using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace Deblur.Networks;

/// <summary>A layer of a network: a square of pixels, times weights, plus biases. Immutable.</summary>
internal sealed unsafe class Convolution
{
    /// <summary>In pixels: the least width of a layer's output.</summary>
    public const int LeastWidth = WeightMatrix.Pixels;

    // A thread takes about this many pixels at a time. Fewer would not pay for starting it.
    private const int BandPixels = 1 << 14;

    private readonly int _side, _inputs;

    // The first for a layer of 3 x 3, and the second for a smaller one.
    private readonly WinogradFilter? _filter;
    private readonly WeightMatrix? _matrix;

    /// <summary>Reads a layer as training/recipe/unet.py writes it.</summary>
    public Convolution(BinaryReader reader)
    {
        (_side, _inputs, Outputs) = (reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32());
        float[] weights = ReadHalves(reader, _side * _side * _inputs * Outputs), biases = ReadHalves(reader, Outputs);
        _filter = _side == 3 ? new WinogradFilter(weights, biases) : null;
        _matrix = _side == 3 ? null : new WeightMatrix(_side, weights, biases);
    }

    public int Outputs { get; }

    /// <summary>Applies layers in turn, each followed by a rectifier. Disposes of the input.</summary>
    public static FeatureMap Through(Convolution[] layers, FeatureMap features, RunContext run)
    {
        foreach (var layer in layers)
        {
            using var input = features;
            features = layer.Apply(input, 0, run);
        }

        return features;
    }

    public static Convolution[] Read(BinaryReader reader, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => new Convolution(reader))];

    /// <summary>
    /// A layer of 3 x 3 keeps the size, and one of 2 x 2 halves it. No result is under <paramref name="floor"/>, and none depends on the
    /// threads.
    /// </summary>
    public FeatureMap Apply(FeatureMap input, float floor, RunContext run)
    {
        run.ThrowIfCancelled();
        var step = _side == 2 ? 2 : 1;
        var output = new FeatureMap(input.Width / step, input.Height / step, Lanes.RoundUp(Outputs));
        var rows = WinogradFilter.Side * Math.Max(1, BandPixels / (WinogradFilter.Side * output.Width));
        run.For((output.Height + rows - 1) / rows, (band, _) =>
        {
            var (top, end) = (band * rows, Math.Min(output.Height, (band + 1) * rows));
            _filter?.Apply(input, output, top, end, floor);
            for (var y = top; _matrix is not null && y < end; y++)
            {
                _matrix.Apply(input.At(0, step * y), step * _inputs, input.Stride, output.At(0, y), output.Width, floor);
            }
        });

        // The last patches may have reached beyond the map.
        output.ClearBorder();
        return output;
    }

    /// <summary>For a layer of 1 x 1 whose outputs are two pixels side by side: adds them to the even or odd rows of a finer map.</summary>
    public void AddTo(FeatureMap finer, int parity, FeatureMap input)
    {
        using var row = Plane.Uninitialised(input.Width * Outputs, 1);
        for (var y = 0; y < input.Height; y++)
        {
            _matrix!.Apply(input.At(0, y), _inputs, input.Stride, row.Pointer, input.Width, float.MinValue);
            Pointwise.AddScaled(new Span<float>(finer.At(0, 2 * y + parity), row.Length), row.Values, 1);
        }
    }

    private static float[] ReadHalves(BinaryReader reader, int count)
    {
        var values = new float[count];
        TensorPrimitives.ConvertToSingle(MemoryMarshal.Cast<byte, Half>(reader.ReadBytes(count * sizeof(Half))), values);
        return values;
    }
}
