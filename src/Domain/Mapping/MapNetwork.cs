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

    private readonly Convolution[] _encoder = Convolution.Read(reader, 5), _joint = Convolution.Read(reader, 3);
    private readonly Convolution _head = new(reader), _handDown = new(reader);

    public static MapNetwork Trained { get; } = ModelFile.Read("map", reader => new MapNetwork(reader));

    /// <summary>The outputs for each cell of the first level.</summary>
    /// <param name="levels">Brightness from 0 to 1, each level half the size of the one before.</param>
    /// <param name="run">The threads, which do not change the result.</param>
    public FeatureMap Apply(IReadOnlyList<Plane> levels, RunContext run)
    {
        using var own = Features(levels, 0, run);
        return _head.Apply(own, float.MinValue, run);
    }

    // The finest detail over its local contrast, that contrast, and the brightness.
    private static FeatureMap Inputs(Plane level)
    {
        var width = Math.Max(level.Width, Convolution.LeastWidth * CellSide);
        using var brightness = level.Mirrored(WholeCells(width), WholeCells(level.Height));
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

    private FeatureMap Features(IReadOnlyList<Plane> levels, int level, RunContext run)
    {
        var features = Convolution.Through(_encoder, Inputs(levels[level]), run);
        if (level + 1 < levels.Count)
        {
            using FeatureMap coarser = Features(levels, level + 1, run), handedDown = _handDown.Apply(coarser, float.MinValue, run);
            features.AddEnlarged(handedDown);
        }

        return Convolution.Through(_joint, features, run);
    }
}
