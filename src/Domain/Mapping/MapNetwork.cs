using System.Numerics;
using Deblur.Networks;

namespace Deblur.Mapping;

/// <summary>
/// Reads one level of a pyramid, with what the coarser level handed down to it. training/recipe/mapping.py has the same steps and
/// constants. Immutable.
/// </summary>
internal sealed class MapNetwork(BinaryReader reader)
{
    /// <summary>The side of a cell, in a level's pixels.</summary>
    public const int CellSide = 8;

    // As a share of the picture's range of values: contrast that is fainter than this is not raised any further.
    private const float FaintestContrast = 0.002f;

    // In pixels each way: where the local contrast is measured.
    private const int ContrastReach = 3;

    private readonly Convolution[] _encoder = Layers(reader, 5), _joint = Layers(reader, 3);
    private readonly Convolution _head = new(reader), _handDown = new(reader);

    public static MapNetwork Trained { get; } = ModelFile.Read("map", reader => new MapNetwork(reader));

    /// <summary>The outputs for each cell of the first level.</summary>
    /// <param name="levels">Brightness from 0 to 1, each level half the size of the one before.</param>
    /// <param name="run">The threads, which do not change the result.</param>
    public FeatureMap Apply(IReadOnlyList<Plane> levels, RunContext run)
    {
        using var own = Features(levels, 0, run);
        return _head.ApplyInBands(own, float.MinValue, run);
    }

    private static Convolution[] Layers(BinaryReader reader, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => new Convolution(reader))];

    // The finest detail over its local contrast, that contrast, and the brightness.
    private static FeatureMap Inputs(Plane level)
    {
        using var brightness = level.Mirrored(WholeCells(Math.Max(level.Width, Convolution.Pixels * CellSide)), WholeCells(level.Height));
        using var detail = brightness.BoxMean(1);
        detail.Scale(-1);
        detail.AddScaled(brightness, 1);
        using var squares = detail.Clone();
        squares.Multiply(detail);
        using var contrast = squares.BoxMean(ContrastReach);
        Span<Vector<float>> details = detail.Vectors, contrasts = contrast.Vectors;
        for (var i = 0; i < details.Length; i++)
        {
            var local = Vector.SquareRoot(Vector.Abs(contrasts[i]) + new Vector<float>(FaintestContrast * FaintestContrast));
            (details[i], contrasts[i]) = (details[i] / local, Vector.Log(local) / 2 + new Vector<float>(2));
        }

        brightness.Clamp(-1, 2);
        brightness.Scale(2, -1);
        return FeatureMap.Fold([detail, contrast, brightness], brightness.Width / 2, brightness.Height / 2);

        static int WholeCells(int length) => (length + CellSide - 1) / CellSide * CellSide;
    }

    // Disposes of the input.
    private static FeatureMap Through(Convolution[] layers, FeatureMap features, RunContext run)
    {
        foreach (var layer in layers)
        {
            using var input = features;
            features = layer.ApplyInBands(input, 0, run);
        }

        return features;
    }

    private FeatureMap Features(IReadOnlyList<Plane> levels, int level, RunContext run)
    {
        var features = Through(_encoder, Inputs(levels[level]), run);
        if (level + 1 < levels.Count)
        {
            using FeatureMap coarser = Features(levels, level + 1, run), handedDown = _handDown.ApplyInBands(coarser, float.MinValue, run);
            features.AddEnlarged(handedDown);
        }

        return Through(_joint, features, run);
    }
}
