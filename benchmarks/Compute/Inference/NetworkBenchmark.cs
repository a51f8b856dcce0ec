using Deblur.Networks;
using Microsoft.ML.OnnxRuntime;

namespace Deblur.Benchmarks.Inference;

/// <summary>Each network in our code and in ONNX Runtime, on one thread, taking turns so that both meet the same noise.</summary>
internal static class NetworkBenchmark
{
    // In pixels: the side of the input, which is that of a restorer's smallest tile, and the same once it is folded.
    private const int Side = 512, FoldedSide = Side / 2;
    private const int Turns = 15;

    // The map's layers before its head.
    private const int MapLayers = 8;

    private static readonly (string Model, string[] Parts)[] UNets =
    [
        ("kernels", ["edges", "kernel"]), ("outline", ["fit"]), ("refocus", ["radius", "mending"]), ("restorer", ["draft", "final"]),
        ("deringer", ["the whole"]),
    ];

    private delegate FeatureMap Network(Planes input);

    public static void Run()
    {
        OrtEnv.Instance().DisableTelemetryEvents();
        Console.WriteLine($"{Lanes.Widest} lanes\n");
        Console.WriteLine("| network | multiply-adds a pixel | ours, ms | ONNX Runtime, ms | ratio | ours, of the peak | difference |");
        Console.WriteLine("|---|---|---|---|---|---|---|");
        Rows("map", ["one level"], ReadMap, graph => graph.Stack(FoldedSide, MapLayers));
        foreach (var (model, parts) in UNets)
        {
            Rows(model, parts, ReadUNet, graph => graph.UNet(FoldedSide));
        }
    }

    private static Network ReadUNet(BinaryReader reader)
    {
        var network = new UNet(reader);
        return input => network.ApplyFolded(input.All, RunContext.Alone);
    }

    private static Network ReadMap(BinaryReader reader)
    {
        var (layers, head) = (Convolution.Read(reader, MapLayers), new Convolution(reader));
        return input =>
        {
            using var features = Convolution.Through(layers, FeatureMap.Fold(input.All, FoldedSide, FoldedSide), RunContext.Alone);
            return head.Apply(features, float.MinValue, RunContext.Alone);
        };
    }

    private static void Rows(string model, string[] parts, Func<BinaryReader, Network> readOurs, Func<OnnxGraph, Node> readTheirs)
    {
        var ours = ModelFile.Read(model, reader => Array.ConvertAll(parts, _ => readOurs(reader)));
        var graphs = ModelFile.Read(model, reader => parts
            .Select(_ => new OnnxGraph(reader)).Select(graph => (Graph: graph, Output: readTheirs(graph))).ToArray());
        foreach (var (part, network, (graph, output)) in parts.Zip(ours, graphs))
        {
            Row($"`{model}`, {part}", network, graph, output);
        }
    }

    private static void Row(string name, Network ours, OnnxGraph graph, Node output)
    {
        var random = new Random(1);
        using var input = new Planes(graph.Inputs / 4, _ => Plane.From(Side, Side, (_, _) => random.NextSingle() - 0.5f));
        using var folded = FeatureMap.Fold(input.All, FoldedSide, FoldedSide);
        using var tensor = OrtValue.CreateTensorValueFromMemory(ByChannel(folded), [1, graph.Inputs, FoldedSide, FoldedSide]);
        using var options = new SessionOptions { IntraOpNumThreads = 1, LogSeverityLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_ERROR };
        using var session = new InferenceSession(graph.ModelOf(output, FoldedSide), options);
        using var run = new RunOptions();

        using var ourResult = ours(input);
        using var theirResult = Theirs();
        var expected = theirResult[0].GetTensorDataAsSpan<float>().ToArray();
        var difference = expected.Zip(ByChannel(ourResult), (a, b) => Math.Abs(a - b)).Max() / expected.Max(Math.Abs);

        var turns = Enumerable.Range(0, Turns).Select(_ => (
            Ours: Timing.Seconds(() => ours(input).Dispose()), Theirs: Timing.Seconds(() => Theirs().Dispose()), Peak: PeakRate.Measure()))
            .ToArray();
        Console.WriteLine($"| {name} | {graph.MultiplyAdds / (Side * Side):F0} | {1000 * turns.Select(turn => turn.Ours).Median():F1} | "
            + $"{1000 * turns.Select(turn => turn.Theirs).Median():F1} | {turns.Select(turn => turn.Ours / turn.Theirs).Median():F2} | "
            + $"{turns.Select(turn => graph.MultiplyAdds / turn.Ours / turn.Peak).Median():0%} | {difference:0e0} |");

        IDisposableReadOnlyCollection<OrtValue> Theirs() => session.Run(run, [OnnxGraph.InputName], [tensor], [output.Name]);
    }

    private static float[] ByChannel(FeatureMap map) =>
    [
        .. from channel in Enumerable.Range(0, map.Channels)
           from y in Enumerable.Range(0, map.Height)
           from x in Enumerable.Range(0, map.Width)
           select map.Pixel(x, y)[channel],
    ];
}
