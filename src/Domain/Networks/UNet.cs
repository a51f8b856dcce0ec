namespace Deblur.Networks;

/// <summary>
/// A small U-Net (Ronneberger, Fischer and Brox 2015) from planes to planes, as training/recipe/unet.py defines it. Immutable.
/// </summary>
internal sealed class UNet
{
    private readonly Convolution _stem, _head;
    private readonly Level _body;
    private readonly int _coarsest;

    public UNet(BinaryReader reader)
    {
        (int Before, int After)[] levels =
            [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => (reader.ReadInt32(), reader.ReadInt32()))];
        (_stem, _body, _head) = (new Convolution(reader), new Level(reader, levels), new Convolution(reader));
        _coarsest = 1 << levels.Length;
    }

    /// <summary>The planes' sides are even. The result does not depend on the threads, of which this takes one.</summary>
    public Planes Apply(IReadOnlyList<Plane> planes, RunContext run)
    {
        var (width, height) = (planes[0].Width, planes[0].Height);
        var folded = FeatureMap.Fold(planes, Folded(Math.Max(width, Convolution.Pixels * _coarsest)), Folded(height));
        using var features = _body.Apply(Through([_stem], folded, run), run);
        using var result = _head.Apply(features, float.MinValue, run);
        return new Planes(_head.Outputs / 4, index => result.Unfold(index, width, height));

        int Folded(int length) => (length + _coarsest - 1) / _coarsest * _coarsest / 2;
    }

    // Disposes of the input.
    private static FeatureMap Through(Convolution[] layers, FeatureMap features, RunContext run)
    {
        foreach (var layer in layers)
        {
            using var input = features;
            features = layer.Apply(input, 0, run);
        }

        return features;
    }

    private sealed class Level
    {
        private readonly Convolution[] _before, _after;
        private readonly (Convolution Down, Level Inner, Convolution UpEven, Convolution UpOdd)? _coarser;

        public Level(BinaryReader reader, ReadOnlySpan<(int Before, int After)> levels)
        {
            _before = Layers(levels[0].Before);
            _coarser = levels.Length == 1 ? null : (new Convolution(reader), new Level(reader, levels[1..]), new(reader), new(reader));
            _after = Layers(levels[0].After);

            Convolution[] Layers(int count) => [.. Enumerable.Range(0, count).Select(_ => new Convolution(reader))];
        }

        public FeatureMap Apply(FeatureMap input, RunContext run)
        {
            var features = Through(_before, input, run);
            if (_coarser is var (down, inner, upEven, upOdd))
            {
                using var coarse = inner.Apply(down.Apply(features, 0, run), run);
                upEven.AddTo(features, 0, coarse);
                upOdd.AddTo(features, 1, coarse);
            }

            return Through(_after, features, run);
        }
    }
}
