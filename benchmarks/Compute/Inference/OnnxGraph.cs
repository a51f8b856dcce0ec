using System.Runtime.InteropServices;
using static Deblur.Benchmarks.Inference.Protobuf;

namespace Deblur.Benchmarks.Inference;

/// <summary>A layer's result in a graph: a square of so many pixels a side.</summary>
internal readonly record struct Node(string Name, int Side);

/// <summary>Reads the layers of a model's file into an ONNX graph. The numbers of the fields are those of onnx.proto.</summary>
internal sealed class OnnxGraph(BinaryReader reader)
{
    public const string InputName = "input";

    private const int Float = 1, Integers = 7, IrVersion = 8, OperatorSet = 17;

    private readonly List<byte[]> _fields = [];

    /// <summary>The channels that the first layer takes.</summary>
    public int Inputs { get; private set; }

    /// <summary>Those of a direct convolution, for all layers so far.</summary>
    public double MultiplyAdds { get; private set; }

    /// <summary>Mirrors <see cref="Networks.UNet"/>.</summary>
    public Node UNet(int side)
    {
        (int Before, int After)[] levels =
            [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => (reader.ReadInt32(), reader.ReadInt32()))];
        return Convolve(Level(Rectified(new Node(InputName, side), 1), levels));
    }

    /// <summary>So many rectified layers in a row, and one that is not.</summary>
    public Node Stack(int side, int layers) => Convolve(Rectified(new Node(InputName, side), layers));

    public byte[] ModelOf(Node output, int side) =>
    [
        .. Number(1, IrVersion), .. Message(8, Number(2, OperatorSet)),
        .. Message(7, [.. _fields, Text(2, "network"), Port(11, InputName, 1, Inputs, side, side), Port(12, output.Name)]),
    ];

    private static byte[] Port(int field, string name, params int[] shape) => Message(field, Text(1, name), Message(2, Message(
        1, Number(1, Float), shape.Length == 0 ? [] : Message(2, [.. shape.Select(length => Message(1, Number(1, length)))]))));

    private static byte[] Attribute(string name, int count, int value) =>
        Message(5, [Text(1, name), Number(20, Integers), .. Enumerable.Repeat(Number(8, value), count)]);

    private Node Level(Node input, ReadOnlySpan<(int Before, int After)> levels)
    {
        var features = Rectified(input, levels[0].Before);
        if (levels.Length > 1)
        {
            var enlarged = Enlarge(Level(Rectified(features, 1), levels[1..]));
            features = features with { Name = Operator("Add", [features.Name, enlarged.Name]) };
        }

        return Rectified(features, levels[0].After);
    }

    private Node Rectified(Node input, int layers)
    {
        for (var layer = 0; layer < layers; layer++)
        {
            var sum = Convolve(input);
            input = sum with { Name = Operator("Relu", [sum.Name]) };
        }

        return input;
    }

    private Node Convolve(Node input)
    {
        var (side, inputs, outputs, weights, biases) = ReadFilter();
        var (step, taps) = (side == 2 ? 2 : 1, side * side);
        Inputs = input.Name == InputName ? inputs : Inputs;
        MultiplyAdds += Math.Pow(input.Side / step, 2) * weights.Length;
        var reordered =
            from output in Enumerable.Range(0, outputs)
            from channel in Enumerable.Range(0, inputs)
            from tap in Enumerable.Range(0, taps)
            select weights[(tap * inputs + channel) * outputs + output];
        string[] operands = [input.Name, Constant([.. reordered], outputs, inputs, side, side), Constant(biases, outputs)];
        return new Node(Operator("Conv", operands, Attribute("strides", 2, step), Attribute("pads", 4, side / 3)), input.Side / step);
    }

    // The file has a filter of 1 x 1 for each of the two finer rows, which gives two pixels side by side.
    private Node Enlarge(Node input)
    {
        Filter[] rows = [ReadFilter(), ReadFilter()];
        var (inputs, outputs) = (rows[0].Inputs, rows[0].Outputs / 2);
        MultiplyAdds += Math.Pow(2 * input.Side, 2) * inputs * outputs;
        var reordered =
            from channel in Enumerable.Range(0, inputs)
            from output in Enumerable.Range(0, outputs)
            from tap in Enumerable.Range(0, 4)
            select rows[tap / 2].Weights[(2 * channel + tap % 2) * outputs + output];
        string[] operands = [input.Name, Constant([.. reordered], inputs, outputs, 2, 2), Constant(rows[0].Biases[..outputs], outputs)];
        return new Node(Operator("ConvTranspose", operands, Attribute("strides", 2, 2)), 2 * input.Side);
    }

    private Filter ReadFilter()
    {
        var (side, inputs, outputs) = (reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32());
        return new Filter(side, inputs, outputs, Read(side * side * inputs * outputs), Read(outputs));

        float[] Read(int count) => [.. Enumerable.Range(0, count).Select(_ => (float)reader.ReadHalf())];
    }

    private string Operator(string type, string[] operands, params byte[][] attributes) =>
        Add(name => Message(1, [.. operands.Select(operand => Text(1, operand)), Text(2, name), Text(4, type), .. attributes]));

    private string Constant(float[] values, params int[] shape) => Add(name => Message(
        5,
        [
            .. shape.Select(length => Number(1, length)), Number(2, Float), Text(8, name),
            Message(9, MemoryMarshal.AsBytes<float>(values).ToArray()),
        ]));

    private string Add(Func<string, byte[]> field)
    {
        var name = $"value{_fields.Count}";
        _fields.Add(field(name));
        return name;
    }

    private sealed record Filter(int Side, int Inputs, int Outputs, float[] Weights, float[] Biases);
}
